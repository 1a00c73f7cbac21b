/** What passes between a format and the tables that are made from it. */
import type { Vector } from '../../../protocol/column';
import type { Form } from '../edits/columns/form';
import type { Texts } from '../edits/columns/texts';
import { copyPieces } from '../hdf5/copy-parts';
import { pick } from '../tables/arrays/pick';

export interface Heading {
  name: string;
  form: Form;
  unit?: string | undefined;
  /** For text that is taken from a closed set. Labels that the list lacks are found in the rows. */
  categories?: { labels: string[]; isOrdered: boolean } | undefined;
}

/** Rows of one column: text as bytes, and all else in the typed array of its form. */
export type Run = Vector | Texts;

export interface BatchColumn {
  heading: Heading;
  run: Run;
  /** The column has turned out to be of another type, so its earlier rows must be read again. */
  isRevised?: boolean;
}

export interface Batch {
  kind: 'batch';
  count: number;
  columns: BatchColumn[];
  /** Where a row lies in its source: `line 12`. */
  place: (row: number) => string;
}

export function isTexts(run: Run): run is Texts {
  return 'bounds' in run;
}

/** The texts that lie between these places of `bytes`, one after another. */
export function gatherTexts(
  bytes: Uint8Array,
  starts: Uint32Array,
  ends: Uint32Array,
  missing?: Uint8Array,
): Texts {
  const bounds = new Uint32Array(starts.length + 1);
  for (let row = 0; row < starts.length; row++)
    bounds[row + 1] = (bounds[row] as number) + (ends[row] as number) - (starts[row] as number);

  const out = Buffer.allocUnsafeSlow(bounds[starts.length] as number);
  copyPieces(bytes, starts, ends, out, bounds);
  return { bytes: out, bounds, missing };
}

/** A negative row gives a missing value. */
export function pickRows(run: Run, rows: Int32Array): Run {
  if (!isTexts(run)) return pick(run, rows);

  const { bytes, bounds, missing } = run;
  const boundsOf = (side: number): Uint32Array =>
    new Uint32Array(rows.length).map((_, at) =>
      (rows[at] as number) < 0 ? 0 : (bounds[(rows[at] as number) + side] ?? 0),
    );
  const gaps = new Uint8Array(rows.length).map((_, at) =>
    (rows[at] as number) < 0 ? 1 : (missing?.[rows[at] as number] ?? 0),
  );
  return gatherTexts(bytes, boundsOf(0), boundsOf(1), gaps.includes(1) ? gaps : undefined);
}

/** A repeated name gets `.1`, `.2`, as in pandas. */
export function distinctNames(names: string[], fold: (name: string) => string = String): string[] {
  const taken = new Set(names.map(fold));
  const used = new Set<string>();

  return names.map((name) => {
    let key = name;
    for (let copy = 1; used.has(fold(key)) || (key !== name && taken.has(fold(key))); copy++)
      key = `${name}.${copy}`;
    used.add(fold(key));
    return key;
  });
}

export function columnCalled(name: string): string {
  return `column ${JSON.stringify(name)}`;
}

export function listText(names: string[]): string {
  return (
    names
      .slice(0, 20)
      .map((name) => JSON.stringify(name))
      .join(', ') + (names.length > 20 ? ', …' : '')
  );
}
