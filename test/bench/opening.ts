import { cellSelector } from '../e2e/desk';
import { withDocument } from './document';
import {
  against,
  elapsed,
  median,
  medianOf,
  memory,
  peakOf,
  peerTime,
  ROUNDS,
  timeToShow,
  withDesk,
  type Result,
} from './measure';
import { workload } from './workloads';

const CORE_DRIVER = 'h5py.File(path, "r+", driver="core", backing_store=False).close()';

/** Opening a large table, and one edit of it. */
export async function opening(): Promise<Result[]> {
  const [small, large] = [workload('table', 1000), workload('table', 10_000_000)];
  const peer: [string, number] = [
    'h5py core driver, open',
    peerTime(CORE_DRIVER, large, { rounds: 3 }),
  ];

  const inWindow = await withDesk(async (desk) => {
    const times = { small: [], large: [], edit: [], undo: [] };
    for (let round = 0; round <= ROUNDS; round++) {
      times.small.push(await timeToShow(desk, small, '/df', cellSelector(0, 1)));
      times.large.push(await timeToShow(desk, large, '/df', cellSelector(0, 1)));
    }

    await desk.handOver(large, '/df');
    for (let row = 0; row < ROUNDS; row++) {
      const old = await desk.cell(row, 3).textContent();
      await desk.cell(row, 3).click();
      await desk.page.keyboard.type('-1');
      times.edit.push(await desk.timeKey('Enter', cellSelector(row, 3), '-1'));
      await desk.page.getByRole('textbox', { name: /^(?!Filter$)/ }).waitFor({ state: 'detached' });
      times.undo.push(await desk.timeKey('Mod+Z', cellSelector(row, 3), old));
    }

    return [
      against(
        'Open to first rows on screen, 10M rows',
        median(times.large),
        ['1,000 rows', median(times.small)],
        1.5,
      ),
      against('Cell edit, from key to screen', median(times.edit), peer),
      against('Its undo, from key to screen', median(times.undo), peer),
      memory('Engine peak meanwhile', await peakOf(desk), 200),
    ];
  });

  const inEngine = await withDocument(large, async ({ ask, screen }) => {
    const andRead = (method, params = {}) =>
      elapsed(() => ask(method, params).then(() => screen('/df')));
    const view = { path: '/df', mode: 'auto' };
    await screen('/df');

    const edit = await medianOf((row) => andRead('setCell', { view, row, column: 3, text: '-1' }));
    const undo = await medianOf(() => andRead('undo'));
    return [
      against('Cell edit, logged, and the screen read again', edit, peer, 1 / 20),
      against('Its undo, logged, and the screen read again', undo, peer, 1 / 20),
    ];
  });

  return [...inWindow, ...inEngine];
}
