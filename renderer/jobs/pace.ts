import type { Progress } from '../../protocol/messages';
import { bytesText, grouped, secondsText } from '../../protocol/quantities';

/** How far a job is, how fast it goes and how long it has left. */
export function paceText({ done, total, unit, isUpload }: Progress, elapsed: number): string {
  if (done === 0 || elapsed <= 0) return 'Starting…';

  const amount = (count: number): string =>
    unit === 'bytes' ? bytesText(count) : `${grouped(Math.round(count))} ${unit}`;
  if (isUpload) return `Uploaded ${amount(done)} of ${amount(total ?? 0)}`;
  const rate = done / elapsed;

  if (total === null) return `${amount(done)} · ${amount(rate)}/s`;
  const left = secondsText((total - done) / rate);
  return `${amount(done)} of ${amount(total)} · ${amount(rate)}/s · ${left} left`;
}
