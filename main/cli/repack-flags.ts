/** ptrepack's flags, and what they ask for. */

import { InvalidArgumentError, Option, type Command } from 'commander';

import type { StorageChoice } from '../../protocol/repack';
import type { Range, RepackRequest } from '../engine/repack/request';
import { wholeNumber } from './open';

export interface RepackFlags {
  verbose?: boolean;
  overwrite?: boolean;
  range?: Range;
  nonRecursive?: boolean;
  destTitle?: string;
  dontCreateSysattrs?: boolean;
  dontCopyUserattrs?: boolean;
  overwriteNodes?: boolean;
  complevel?: number;
  complib?: string;
  shuffle?: '0' | '1';
  bitshuffle?: '0' | '1';
  fletcher32?: '0' | '1';
  keepSourceFilters?: boolean;
  chunkshape?: 'keep' | 'auto' | number[];
  upgradeFlavors?: boolean;
  dontRegenerateOldIndexes?: boolean;
  sortby?: string;
  checkCSI?: boolean;
  propindexes?: boolean;
  dontAllowPadding?: boolean;
  for?: RepackRequest['exceptions'];
  verify?: boolean;
  emptyOutsideReferences?: boolean;
}

const COMPLIBS = [
  ...['zlib', 'gzip', 'lzo', 'bzip2', 'zstd', 'lzf', 'lz4'],
  ...['blosc', 'blosc2'].flatMap((name) => [
    name,
    ...['blosclz', 'lz4', 'lz4hc', 'zlib', 'zstd'].map((codec) => `${name}:${codec}`),
  ]),
];
const WITHOUT_LEVELS = ['lzf', 'lz4'];

function range(text: string): Range {
  const parts = text
    .replace(/,\s*$/, '')
    .split(',')
    .map((part) => part.trim());
  const numbers = parts.map((part) => (part === 'None' || part === '' ? null : Number(part)));
  if (
    parts.length > 3 ||
    !parts.every((part) => /^(None|[+-]?\d{1,15}|)$/.test(part)) ||
    numbers[2] === 0
  )
    throw new InvalidArgumentError(
      'It must be start,stop,step: whole numbers or None, with a step other than 0.',
    );

  const [start = null, stop = null, step = null] =
    numbers.length === 1 ? [null, ...numbers] : numbers;
  return [start, stop, step];
}

function chunkShape(text: string): RepackFlags['chunkshape'] {
  if (text === 'keep' || text === 'auto') return text;

  const sides = text.replace(/^\(|,?\s*\)$/g, '').split(',');
  if (sides.every((side) => /^\s*[1-9]\d{0,9}\s*$/.test(side))) return sides.map(Number);
  throw new InvalidArgumentError('It must be keep, auto, a number or a tuple such as (100,20).');
}

function exception(text: string, earlier: RepackFlags['for'] = []): RepackFlags['for'] {
  const [, path, compression] = /^(\/.*)=([^=]+)$/s.exec(text) ?? [];
  if (!path)
    throw new InvalidArgumentError('It must be like /frames=blosc:zstd:5, /x=none or /y=keep.');
  return [...earlier, { path, storage: compression === 'keep' ? {} : { compression } }];
}

export function addRepackFlags(command: Command): Command {
  const toggle = (name: string, help: string): Option =>
    new Option(`--${name} <0|1>`, help).choices(['0', '1']);

  return command
    .option('-v, --verbose', 'tell what was copied')
    .option('-o, --overwrite', 'replace the destination file; without this, it is added to')
    .option('-R, --range <start,stop,step>', 'copy only these rows of each dataset', range)
    .option('--non-recursive', 'copy the members of the group, but not theirs')
    .option('--dest-title <title>', 'the TITLE of a new file')
    .option('--dont-create-sysattrs', "leave out PyTables' own attributes")
    .option('--dont-copy-userattrs', 'leave out all other attributes')
    .option('--overwrite-nodes', 'replace objects that the destination has already')
    .option('--complevel <level>', '0 for no compression, up to 9 (22 for zstd)', wholeNumber)
    .addOption(new Option('--complib <codec>', 'zlib, unless given').choices(COMPLIBS))
    .addOption(toggle('shuffle', 'shuffle bytes; on with any compression'))
    .addOption(toggle('bitshuffle', 'shuffle bits, within blosc and blosc2'))
    .addOption(toggle('fletcher32', 'add a checksum'))
    .option('--keep-source-filters', 'keep the filters, whatever the five flags above say')
    .option('--chunkshape <shape>', 'keep, auto, a number or a tuple', chunkShape)
    .option('--upgrade-flavors', "replace the array flavors of PyTables 1 and 2.0 with NumPy's")
    .option('--dont-regenerate-old-indexes', 'leave out the indexes of PyTables 1')
    .option('--sortby <column>', 'sort each table; a negative step reverses the order')
    .option('--checkCSI', 'refuse a --sortby column without a completely sorted index')
    .option('--propindexes', 'keep PyTables indexes, and build anew those that are out of date')
    .option('--dont-allow-padding', 'remove the padding between the fields of compound types')
    .option(
      '--for <path=compression>',
      'another compression at or below a path; repeatable',
      exception,
    )
    .option('--verify', 'check the result against the source; the default where it replaces that')
    .option('--no-verify', 'do not')
    .option('--empty-outside-references', 'make references to what is not copied null');
}

function storageOf(flags: RepackFlags): StorageChoice {
  const { complevel, complib, shuffle, bitshuffle, fletcher32, chunkshape } = flags;
  const chunks = chunkshape === 'keep' ? undefined : chunkshape;
  const isGiven = [complevel, complib, shuffle, bitshuffle, fletcher32].some(
    (flag) => flag !== undefined,
  );
  if (!isGiven || flags.keepSourceFilters) return { chunks };

  const level = complevel ?? Number(WITHOUT_LEVELS.includes(complib ?? ''));
  return {
    chunks,
    compression: level === 0 ? 'none' : `${complib ?? 'zlib'} ${level}`,
    shuffle: bitshuffle === '1' ? 'bits' : shuffle === '0' ? 'none' : 'bytes',
    checksum: fletcher32 === '1',
  };
}

export function requestOf(flags: RepackFlags): Omit<RepackRequest, 'verifies'> {
  return {
    storage: storageOf(flags),
    exceptions: flags.for ?? [],
    keepsIndexes: flags.propindexes ?? false,
    overwritesNodes: flags.overwriteNodes,
    isShallow: flags.nonRecursive,
    range: flags.range,
    sortBy: flags.sortby,
    needsSortedIndex: flags.checkCSI,
    title: flags.destTitle,
    dropsSystemAttributes: flags.dontCreateSysattrs,
    dropsUserAttributes: flags.dontCopyUserattrs,
    upgradesFlavors: flags.upgradeFlavors,
    dropsOldIndexes: flags.dontRegenerateOldIndexes,
    dropsPadding: flags.dontAllowPadding,
    emptiesOutsideReferences: flags.emptyOutsideReferences,
  };
}
