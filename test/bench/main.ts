// npm run bench [-- PART...]
import { cpus, totalmem } from 'node:os';
import { groups, jumps } from './browsing';
import { columns, saving, undoing } from './editing';
import { leaks } from './leaks';
import { opening } from './opening';
import { launching, plots } from './plots';
import { filters, largeQueries, sql } from './querying';
import { remote } from './remote';
import { largeRepacks, repacking } from './repacking';
import { largeTransfers, transfer } from './transfer';
import { versions } from './versions';

const PARTS = {
  opening,
  groups,
  jumps,
  saving,
  undoing,
  columns,
  filters,
  sql,
  largeQueries,
  repacking,
  largeRepacks,
  transfer,
  largeTransfers,
  plots,
  launching,
  remote,
  leaks,
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = wanted.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`No part "${unknown}". Choose: ${Object.keys(PARTS).join(', ')}`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`);
console.log(
  `${await versions()}\nTimes are medians, with a warm page cache. docs/performance.md has the method of each.\n`,
);
console.log('| Work | H5Desk | Peer | Ratio | Target |\n| --- | --- | --- | --- | --- |');

for (const name of wanted) {
  const results = await PARTS[name]().catch((error) => {
    console.error(`The part "${name}" failed:`, error);
    process.exitCode = 1;
    return [];
  });
  for (const { what, ours, peer, ratio, target } of results) {
    const verdict = target ? `${target.text}: ${target.met ? 'met' : 'missed'}` : '';
    console.log(`| ${[what, ours, peer, ratio, verdict].join(' | ')} |`);
  }
}
