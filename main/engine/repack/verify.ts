import { valueText } from '../../../protocol/cell';
import { subjectOf } from '../../../protocol/compare';
import { Fault } from '../../../protocol/fault';
import { linkText } from '../compare/compare';
import { changed, ChangedCells, type Comparison, type Finding } from '../compare/comparison';
import { compareHeaders } from '../compare/headers';
import { compareBlock, compareValues } from '../compare/values';
import type { Content } from '../hdf5/content';
import { elementCount } from '../hdf5/data-type';
import type { Dataset } from '../hdf5/dataset';
import { Grid } from '../hdf5/grid';
import type { Job } from '../jobs/job';
import type { Item, Plan, PlannedObject } from './plan';
import { liesElsewhere } from './plan-dataset';
import { chosenValues } from './values';

/** Storage that no option changes. */
const KEPT = ['fill value', 'sources'];

async function checkRows(
  comparison: Comparison,
  { object, rows }: PlannedObject,
  written: Dataset,
): Promise<Finding[]> {
  const [cells, output] = [new ChangedCells(0), await Grid.of(written)];
  for await (const [block, values] of chosenValues(
    await Grid.of(object as Dataset),
    rows,
    written,
    comparison.job,
  )) {
    await compareBlock(comparison, block, [values, await output.read(block)], cells);
    await comparison.advance(values.bytes.length);
  }
  return cells.findings;
}

async function check(comparison: Comparison, item: Item, content: Content): Promise<Finding[]> {
  if (item.kind === 'link') {
    const { link, to } = item;
    const source = await content.sourceOf(content.file);
    const found = await source.link(to);
    if (link.kind !== 'hard')
      return changed('link', linkText(link), found && found.kind !== 'hard' ? linkText(found) : '');
    return changed(
      'link',
      String((await source.header(link.target)).address),
      String((await source.header(to)).address),
    );
  }

  const { object, to, attributes, rows } = item;
  const written = await content.object(to);
  const ignored = [...attributes.dropped, ...Object.keys(attributes.set)];
  const findings = [
    ...changed('object', object.kind, written.kind),
    ...(await compareHeaders(comparison, object, written, ignored)),
  ].filter(({ what, isStorage }) =>
    isStorage
      ? KEPT.includes(what)
      : what !== 'shape' || !(rows || (object.kind === 'dataset' && liesElsewhere(object))),
  );

  if (object.kind !== 'dataset' || written.kind !== 'dataset' || liesElsewhere(object))
    return findings;
  return [
    ...findings,
    ...(rows
      ? await checkRows(comparison, item, written)
      : (await compareValues(comparison, object, written)).findings),
  ];
}

/** Holds each object and link of the finished file against its source. */
export async function verify(plan: Plan, written: Content, job: Job): Promise<void> {
  const objects = [...plan.objects];
  const addresses = async (): Promise<Map<number, string>> => {
    const source = await written.sourceOf(written.file);
    const names = new Map<number, string>();
    for (const [, { to }] of objects) names.set((await source.header(to)).address, to);
    return names;
  };

  const old = Promise.resolve(new Map(objects.map(([address, { to }]) => [address, to])));
  const total = objects.reduce(
    (sum, [, { object }]) =>
      sum + (object.kind === 'dataset' ? elementCount(object.shape) * object.type.size : 0),
    0,
  );
  let fresh: Promise<Map<number, string>> | undefined;
  let done = 0;
  const comparison: Comparison = {
    job,
    maxCells: 0,
    names: [() => old, () => (fresh ??= addresses())],
    advance(bytes) {
      done += bytes;
      return job.pause(() => ({ done, total, unit: 'bytes' }));
    },
  };

  for (const item of plan.items) {
    const [found] = await check(comparison, item, written);
    if (found) {
      const cause =
        found.change === 'unknown'
          ? `cannot be checked (${valueText(found.a ?? null)})`
          : 'would differ from the source';
      throw new Fault(`${item.to}: the ${subjectOf({ ...found, path: item.to })} ${cause}`);
    }
    await comparison.advance(0);
  }
}
