/** The ways in which a column of text may be read, the narrowest first. */
import type { ImportOptions } from '../../../../protocol/transfer';
import { formOfType, type Form } from '../../edits/columns/form';
import { floatType, INT64, integerType } from '../../hdf5/data-type';
import { durationSlots, isOrder, timeSlots, type DateRules } from './dates';
import {
  booleanSlots,
  floatSlots,
  integerSlots,
  type Evidence,
  type Mark,
  type Slots,
} from './numbers';

export interface Guess {
  form: Form;
  slots: (count: number, evidence: Evidence) => Slots;
  /** Set where the choice was ours: the decimal mark, or that between day and month. */
  mark?: Mark | undefined;
  order?: string | undefined;
}

export const FLOAT = formOfType(floatType(8));

function integers(signed: boolean, isForced: boolean): Guess {
  const form = formOfType(signed ? INT64 : integerType(8, false));
  return { form, slots: (count) => integerSlots(count, signed, isForced) };
}

function floats({ decimal }: ImportOptions, likely: Mark, isForced: boolean): Guess[] {
  const marks: Mark[] = decimal ? [decimal] : [likely, likely === '.' ? ',' : '.'];
  return marks.map((mark) => ({
    form: FLOAT,
    mark: decimal ? undefined : mark,
    slots: (count, evidence) => floatSlots(count, mark, isForced, evidence),
  }));
}

function times({ dateFormat }: ImportOptions, rules: Omit<DateRules, 'format'>): Guess[] {
  return (dateFormat ? [dateFormat] : ['dmy', 'mdy']).map((format) => ({
    form: {
      kind: 'time',
      unit: rules.unit,
      zone: rules.zone ?? (rules.offsets ? 'UTC' : undefined),
    },
    order: dateFormat ? undefined : format,
    slots: (count, evidence) => timeSlots(count, { ...rules, format }, evidence),
  }));
}

function durations(unit: DateRules['unit']): Guess {
  return { form: { kind: 'duration', unit }, slots: (count) => durationSlots(count, unit) };
}

/** Text is what remains when none of these fits. Nanoseconds reach only from 1677 to 2262. */
export function allGuesses(options: ImportOptions, likely: Mark): Guess[] {
  const numbers = [
    integers(true, false),
    integers(false, false),
    ...floats(options, likely, false),
  ];
  const dates = (['ns', 'us'] as const).flatMap((unit) =>
    [false, true].flatMap((offsets) => times(options, { unit, offsets })),
  );
  // A pattern such as %Y%m%d also spells numbers.
  const isPattern = !isOrder(options.dateFormat ?? 'dmy');
  return [
    { form: { kind: 'boolean' }, slots: (count) => booleanSlots(count, false) },
    ...(isPattern ? [...dates, ...numbers] : [...numbers, ...dates]),
    durations('ns'),
  ];
}

/** For a type that the user has chosen. */
export function guessesFor(form: Form, options: ImportOptions, likely: Mark): Guess[] {
  switch (form.kind) {
    case 'text':
      return [];
    case 'boolean':
      return [{ form, slots: (count) => booleanSlots(count, true) }];
    case 'integer':
      return [integers(form.type.signed || form.type.size < 8, true)];
    case 'float':
      return floats(options, likely, true);
    case 'time':
      return times(options, { unit: form.unit === 'D' ? 's' : form.unit, zone: form.zone });
    case 'duration':
      return [durations(form.unit === 'D' ? 's' : form.unit)];
  }
}
