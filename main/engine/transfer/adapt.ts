/** Fits staged columns to what a layout or a format can hold, and says what is lost on the way. */
import type { Vector } from '../../../protocol/column';
import type { TableLayout } from '../../../protocol/edit';
import type { Span } from '../../../protocol/view';
import { convertVector } from '../edits/columns/convert';
import { formOfType, type Form } from '../edits/columns/form';
import { NewValues, type Values } from '../edits/columns/new-values';
import { encodeTexts, surveyTexts } from '../edits/columns/texts';
import { compareLabels } from '../edits/editors/pandas/labels';
import type { NewCategories, NewColumn } from '../edits/editors/editor';
import { floatType, INT64, integerType } from '../hdf5/data-type';
import { integerArray } from '../hdf5/values/vector';
import type { Job } from '../jobs/job';
import { NANOSECONDS } from '../query/term';
import type { Warn } from './importer';
import { columnCalled } from './rows';
import type { StagedColumn } from './stage';

export interface Abilities {
  /** As in "… has no time zones". */
  name: string;
  /** Gaps among integers and booleans, and in text. */
  masks?: true;
  textGaps?: true;
  /** Whether text has any length. Where not, it gets the width of its longest. */
  anyLength?: true;
  /** pandas 2 reads times of any unit as nanoseconds. */
  times?: 'nanoseconds' | 'seconds' | 'days';
  zones?: true;
  categories?: true;
  units?: true;
}

const PANDAS = { textGaps: true, anyLength: true, times: 'nanoseconds', zones: true } as const;

export const LAYOUT_ABILITIES: Record<TableLayout, Abilities> = {
  pandas: { ...PANDAS, name: 'a pandas table', categories: true },
  'pandas-fixed': { ...PANDAS, name: 'a fixed frame' },
  vaex: {
    name: 'a vaex table',
    masks: true,
    textGaps: true,
    anyLength: true,
    times: 'seconds',
    categories: true,
    units: true,
  },
  compound: { name: 'a compound dataset', units: true },
};

export interface Fitting {
  abilities: Abilities;
  rowCount: number;
  job: Job;
  warn: Warn;
}

function asText(values: Values, keepsGaps: boolean): Values {
  const withGaps = <Run extends { missing?: Uint8Array | undefined }>(run: Run): Run =>
    keepsGaps ? run : { ...run, missing: undefined };
  const read = async (rows: Span): Promise<Vector> =>
    values.texts
      ? values.read(rows)
      : convertVector(values.type, await values.read(rows), { kind: 'text' }, String);
  return {
    type: { kind: 'text' },
    read: async (rows) => withGaps(await read(rows)),
    texts: async (rows) =>
      withGaps(await (values.texts?.(rows) ?? read(rows).then((vector) => encodeTexts(vector)))),
  };
}

function formIn(
  { form, hasGaps, reach, values }: StagedColumn,
  abilities: Abilities,
  say: Warn,
): [Form, Values] {
  const { name, masks, times, zones } = abilities;
  if ((form.kind === 'integer' || form.kind === 'boolean') && hasGaps && !masks) {
    const isExact = reach < 2 ** 53;
    const as = isExact ? 'floats' : 'text, since floats would round it';
    say(`has gaps, which ${name} cannot mark among ${form.kind}s, so it is stored as ${as}`);
    return [isExact ? formOfType(floatType(8)) : { kind: 'text' }, values];
  }
  if (!('unit' in form)) return [form, values];

  if (!times && form.kind === 'duration' && !hasGaps) {
    say(
      `has durations, which ${name} has no type for, so it is stored as integers, in ${form.unit}`,
    );
    return [formOfType(INT64), { ...values, type: { kind: 'integer', bits: 64, signed: true } }];
  }
  if (!times) {
    say(`has ${form.kind}s, which ${name} has no type for, so it is stored as ISO 8601 text`);
    return [{ kind: 'text' }, values];
  }

  const fitsNanoseconds = form.unit === 'ns' || reach * Number(NANOSECONDS[form.unit]) < 2 ** 63;
  const coarsest = form.unit === 'D' && times !== 'days' ? 's' : form.unit;
  const unit = times === 'nanoseconds' && fitsNanoseconds ? 'ns' : coarsest;
  if (times === 'nanoseconds' && unit !== 'ns')
    say('reaches past the range of nanoseconds, so only pandas 3 or later reads it right');
  if (form.kind !== 'time' || !form.zone || zones) return [{ ...form, unit }, values];

  say(`is stored in UTC without its zone, ${form.zone}, since ${name} has no time zones`);
  return [
    { kind: 'time', unit },
    { ...values, type: { kind: 'time', unit: form.unit } },
  ];
}

async function categoriesOf(
  { labels: given, isOrdered }: NonNullable<StagedColumn['categories']>,
  values: NewValues,
  hasGaps: boolean,
): Promise<NewCategories | undefined> {
  const found = new Set(given);
  const known = found.size;
  for await (const { values: texts, missing } of values.vectors())
    for (let row = 0; row < texts.length; row++)
      if (!missing?.[row]) found.add(texts[row] as string);
  if (found.size === 0) return undefined;

  const labels = [...found].slice(0, known).concat([...found].slice(known).sort(compareLabels));
  const codeOf = new Map<unknown, number>(labels.map((label, code) => [label, code]));
  // As pandas chooses it.
  const type = integerType(labels.length < 127 ? 1 : labels.length < 32_767 ? 2 : 4, true);

  async function codes(rows: Span): Promise<Vector> {
    const { values: texts, missing } = await values.read(rows);
    const numbers = integerArray(type, rows.count);
    for (let row = 0; row < rows.count; row++)
      numbers[row] = missing?.[row] ? -1 : (codeOf.get(texts[row]) ?? -1);
    return { values: numbers, missing };
  }
  return { labels, isOrdered, hasGaps, type, codes };
}

/** `leastWidth` is room for longer text than there is yet. */
export async function adapt(
  column: StagedColumn,
  { abilities, rowCount, job, warn }: Fitting,
  leastWidth = 0,
): Promise<NewColumn> {
  const { name, unit } = column;
  const say: Warn = (what) => warn(`The ${columnCalled(name)} ${what}.`);
  const [form, source] = formIn(column, abilities, say);
  if (unit && !abilities.units)
    say(`loses its unit, ${unit}, which ${abilities.name} has no place for`);
  if (form.kind !== 'text')
    return { name, unit, values: new NewValues(form, source, rowCount, job, name) };

  if (column.hasGaps && !abilities.textGaps)
    say(`has gaps, which become empty text in ${abilities.name}`);
  if (column.categories && !abilities.categories)
    say(`has categories, which become text in ${abilities.name}`);

  const any = new NewValues(
    { kind: 'text' },
    asText(source, abilities.textGaps ?? false),
    rowCount,
    job,
    name,
  );
  const least = Math.max(leastWidth, form.width ?? 0);
  const longest = async (): Promise<number> =>
    source.texts ? column.width : (await surveyTexts(any.allTexts())).width;
  const gapWidth = column.hasGaps && abilities.textGaps ? 'nan'.length : 1;
  const values =
    least > 0 || !abilities.anyLength
      ? any.as({ kind: 'text', width: Math.max(least, gapWidth, await longest()) })
      : any;

  const categories =
    column.categories &&
    abilities.categories &&
    (await categoriesOf(column.categories, any, column.hasGaps));
  return { name, unit, values, categories };
}
