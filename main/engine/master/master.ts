/** A small file that leads to many, so that other programs see them as one too. */

import { dirname, relative, sep } from 'node:path';

import { isUrl } from '../../../protocol/address';
import { Fault } from '../../../protocol/fault';
import { normalPath } from '../../../protocol/path';
import { shapeText } from '../../../protocol/quantities';
import { writeOutput } from '../document/output';
import { idAt, realTarget } from '../document/target';
import type { Transaction } from '../document/transaction';
import { freeLink } from '../edits/objects/places';
import type { Content, Many } from '../hdf5/content';
import { hasReferences, type DataType } from '../hdf5/data-type';
import { systemFault } from '../hdf5/system-fault';
import { typeLabel } from '../hdf5/type-name';
import type { Job } from '../jobs/job';

type WayTo = (file: string) => string;

async function addLinks(transaction: Transaction, { files }: Many, wayTo: WayTo): Promise<void> {
  const stems = files.map(({ name }) => name.replace(/\.[^./]+$/, ''));
  const areDistinct = new Set(stems).size === files.length;
  for (const [at, { file, name }] of files.entries()) {
    const path = await freeLink(transaction, `/${areDistinct ? stems[at] : name}`);
    await transaction.writer.change(path, { kind: 'externalLink', file: wayTo(file), target: '/' });
    await transaction.job.pause();
  }
}

async function formOf(
  many: Many,
  file: string,
  path: string,
): Promise<{ type: DataType; shape: number[] }> {
  const { content, release } = await many.hold(file);
  try {
    const object = await content.object(path);
    if (object.kind !== 'dataset' || !object.shape?.length)
      throw new Fault(`${path} is no dataset with rows`);
    if (hasReferences(object.type))
      throw new Fault(`${path} holds references, which mean nothing in another file`);
    return { type: object.type, shape: object.shape };
  } finally {
    release();
  }
}

async function addVirtual(
  transaction: Transaction,
  many: Many,
  wayTo: WayTo,
  path: string,
): Promise<void> {
  // HDF5 takes % in these names for a pattern.
  const plain = (name: string): string => name.replaceAll('%', '%%');
  const words = ({ type, shape }: typeof first): string =>
    `${shapeText(shape)} of ${typeLabel(type)}`;
  const first = await formOf(many, many.files[0].file, path);

  const stacked = [];
  for (const { file, name } of many.files) {
    const own = await formOf(many, file, path).catch((error: unknown) => {
      throw Fault.from(error).at(name);
    });
    if (
      JSON.stringify([own.type, own.shape.slice(1)]) !==
      JSON.stringify([first.type, first.shape.slice(1)])
    )
      throw new Fault(
        `${name}: ${path} is ${words(own)}, but ${words(first)} in ${many.files[0].name}`,
      );
    if (!own.shape.includes(0))
      stacked.push({ file: plain(wayTo(file)), path: plain(path), shape: own.shape });
    await transaction.job.pause(() => ({
      done: stacked.length,
      total: many.files.length,
      unit: 'objects',
    }));
  }

  const shape = first.shape.with(
    0,
    stacked.reduce((sum, part) => sum + (part.shape[0] ?? 0), 0),
  );
  await transaction.writer.change(await freeLink(transaction, path), {
    ...{ kind: 'createDataset', type: first.type, shape, maxShape: shape, stacked },
    ...{ chunks: null, filters: [], ordered: false },
  });
}

/** With `virtual`, a virtual dataset of all at that path; else a link to each file. A file that exists keeps what it has. */
export async function makeMaster(
  content: Content,
  file: string,
  virtual: string | undefined,
  job: Job,
): Promise<void> {
  try {
    const { many } = content.options;
    if (!many) throw new Fault('it takes a pattern of files, such as "run_*.h5"');
    if (isUrl(content.file) || isUrl(file))
      throw new Fault('links to or from remote files are not followed');

    const target = realTarget(file);
    if (many.files.some((member) => idAt(member.file) === idAt(target)))
      throw new Fault('it is one of the files');
    const wayTo: WayTo = (other) => relative(dirname(target), other).replaceAll(sep, '/');
    const fill = (transaction: Transaction): Promise<void> =>
      virtual === undefined
        ? addLinks(transaction, many, wayTo)
        : addVirtual(transaction, many, wayTo, normalPath(virtual));
    await writeOutput(target, { fill, beforeRename: () => Promise.resolve() }, job);
  } catch (error) {
    throw systemFault(error, 'write').at(`Cannot make the master file ${file}`);
  }
}
