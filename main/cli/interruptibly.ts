import { Job } from '../engine/jobs/job';
import type { Terminal } from './terminal';

/** An interrupt cancels the work, which then takes back what it has written. */
export async function interruptibly(
  terminal: Terminal,
  work: (job: Job) => Promise<void>,
): Promise<void> {
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  const job = new Job(controller.signal, ({ done, total, unit }) => {
    terminal.progress(
      `${done.toLocaleString('en-US')}${total ? ` of ${total.toLocaleString('en-US')}` : ''} ${unit}`,
    );
  });

  process.on('SIGINT', cancel).on('SIGTERM', cancel);
  try {
    await work(job);
  } finally {
    process.off('SIGINT', cancel).off('SIGTERM', cancel);
    terminal.progress('');
  }
}
