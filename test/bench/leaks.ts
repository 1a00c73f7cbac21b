import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { CDPSession } from '@playwright/test';
import type { Desk } from '../e2e/desk';
import { withDesk, withFolder, type Result } from './measure';
import { workload } from './workloads';

const FILES = Number(process.env.H5DESK_FILES ?? 500);
/** Code is compiled and caches fill during the first files. */
const WARM_UP = 50;
const SLACK = 1.15;

/** The bytes of all that lives in the page, apart from code, which V8 goes on compiling. */
async function dataOf(session: CDPSession) {
  let text = '';
  session.on('HeapProfiler.addHeapSnapshotChunk', ({ chunk }) => (text += chunk));
  await session.send('HeapProfiler.takeHeapSnapshot');

  const { snapshot, nodes } = JSON.parse(text);
  const { node_fields: fields, node_types: types } = snapshot.meta;
  const [code, size] = [types[0].indexOf('code'), fields.indexOf('self_size')];
  let bytes = 0;
  for (let at = 0; at < nodes.length; at += fields.length)
    if (nodes[at] !== code) bytes += nodes[at + size];
  return bytes;
}

async function usageOf(desk: Desk) {
  const session = await desk.page.context().newCDPSession(desk.page);
  await session.send('HeapProfiler.collectGarbage');
  const [{ usedSize }, { nodes }] = [
    await session.send('Runtime.getHeapUsage'),
    await session.send('Memory.getDOMCounters'),
  ];
  const [{ pid, bytes }] = await desk.engines();
  const handlesOf = (id: number) => readdirSync(`/proc/${id}/fd`).length;
  return {
    'engine, MB': bytes / 1e6,
    'main process, MB': (await desk.app.evaluate(() => process.memoryUsage().rss)) / 1e6,
    "page's data, kB": (await dataOf(session)) / 1e3,
    "page's heap with compiled code, kB": usedSize / 1e3,
    "page's elements": nodes,
    'open handles': handlesOf(pid) + handlesOf(desk.app.process().pid),
  };
}

export function leaks(): Promise<Result[]> {
  const table = workload('table', 1000);
  return withFolder((folder) =>
    withDesk(async (desk) => {
      let before;
      for (let number = -WARM_UP; number < FILES; number++) {
        if (number === 0) before = await usageOf(desk);
        const file = join(folder, `file${number}.h5`);
        copyFileSync(table, file);
        await desk.handOver(file, '/df');
        await desk.type(0, 3, '-1');
        await desk.history.nth(1).waitFor();
        await desk.menu('File', 'Close File');
        await desk.page
          .getByRole('dialog')
          .getByRole('button', { name: number % 2 ? 'Discard' : 'Save' })
          .click();
        await desk.page.getByRole('heading', { name: 'H5Desk' }).waitFor();
      }

      return Object.entries(await usageOf(desk)).map(([what, after]) => ({
        what: `After ${FILES} files: ${what}`,
        ours: after.toFixed(0),
        peer: `before: ${before[what].toFixed(0)}`,
        ratio: `${(after / before[what]).toFixed(2)}×`,
        target: { text: `${SLACK}×`, met: after <= SLACK * before[what] },
      }));
    }),
  );
}
