/** The kernel drops the points of a line that cannot show, so that few reach the envelope. */
import { MOST_POINTS, type Range } from '../../../protocol/plot';
import { keyClassOf, laneOf, newScan, type Lane } from '../hdf5/kernel';
import { factorOf } from './doubles';
import type { Wishes } from './envelope';
import type { Series, Shortcut, Source } from './series';

async function laneFor({ table, column }: Source): Promise<Lane | undefined> {
  const direct = table.direct?.(column);
  if (!direct) return undefined;

  const [{ line, meaning }, kind] = [direct, keyClassOf(direct.line.type)];
  if (meaning.kind === 'times' && kind === 'signed') return laneOf(line, 'signedWithGap');
  return meaning.kind === 'numbers' && kind ? laneOf(line, kind) : undefined;
}

/** Nothing unless the axis is linear, and the kernel reads all of the columns as numbers. */
export async function thinning(
  { x, y, errors }: Series,
  window: Range,
  { xScale, yScale, pixels }: Wishes,
): Promise<Shortcut | undefined> {
  if (xScale !== 'linear') return undefined;

  const lanes: Lane[] = [];
  const screen: Record<string, unknown> = {
    window,
    pixels,
    isLogY: yScale === 'log',
    mostPoints: MOST_POINTS,
  };
  for (const [name, source] of Object.entries({ x, y, errors })) {
    if (!source) continue;

    const lane = await laneFor(source);
    if (!lane) return undefined;
    const factor = factorOf(source.table.column(source.column).type);
    screen[name] = { field: lanes.push(lane) - 1, factor };
  }

  const [scan, json] = [newScan(lanes), JSON.stringify(screen)];
  // HDF5 has the better words for a damaged chunk, and may read what the kernel could not.
  return (rows) => scan.outline(rows, json).catch(() => undefined);
}
