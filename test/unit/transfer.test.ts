import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { parseForm } from '../../main/engine/edits/columns/form';
import { decodeTexts, encodeTexts } from '../../main/engine/edits/columns/texts';
import { jsonValues } from '../../main/engine/transfer/formats/json/values';
import { shuffled } from '../../main/engine/transfer/shuffle';
import { withStage } from '../../main/engine/transfer/stage';
import { cellsOf, readCells, Words } from '../../main/engine/transfer/text/cells';
import { allGuesses, guessesFor } from '../../main/engine/transfer/text/guesses';
import { SheetBuilder, Tag } from '../../main/engine/transfer/text/sheet';
import { printJson } from '../../protocol/json';

const holds = (property) => fc.assert(property, { seed: 7, numRuns: 500 });

/** The value of one cell, or `undefined` where it does not fit. A space before it keeps it from the native module. */
function read(text, form, options = {}, isForced = true) {
  const guess = isForced
    ? guessesFor(form, options, '.')[0]
    : allGuesses(options, '.').find(
        (one) => one.form.type?.signed === form.type.signed && one.form.kind === form.kind,
      );
  const [quickly, slowly] = [text, ` ${text}`].map((cell) => {
    const builder = new SheetBuilder();
    builder.add([[Tag.plain, cell]], 1);
    const evidence = { isClear: false, doubtfulRow: -1 };
    const { vector } = readCells(
      cellsOf(builder.take(), 0),
      guess,
      { given: new Words([]), usual: new Words([]) },
      evidence,
    );
    return { value: vector?.values[0], evidence: vector && evidence };
  });
  expect(quickly).toEqual(slowly);
  return quickly.value;
}

describe('a cell', () => {
  it('is the float that JavaScript reads, with either mark', () => {
    const short = fc
      .tuple(fc.integer(), fc.stringMatching(/^\d{1,9}$/))
      .map((parts) => parts.join('.'));
    const any = fc
      .double({ noNaN: true, noDefaultInfinity: true })
      .map((number) => number.toExponential());
    holds(
      fc.property(fc.oneof(short, any), fc.constantFrom('.', ','), (text, mark) => {
        expect(read(text.replace('.', mark), parseForm('float64'), { decimal: mark })).toBe(
          Number(text),
        );
      }),
    );
  });

  it('is an integer only where that has all of its digits', () => {
    const numbers = fc
      .integer({ min: 1, max: 66 })
      .chain((bits) => fc.bigInt(-(1n << BigInt(bits)), 1n << BigInt(bits)));
    holds(
      fc.property(numbers, fc.boolean(), (number, signed) => {
        const fits = (signed ? BigInt.asIntN(64, number) : BigInt.asUintN(64, number)) === number;
        expect(read(String(number), parseForm(signed ? 'int64' : 'uint64'), {}, false)).toBe(
          fits ? number : undefined,
        );
        const float = read(String(number), parseForm('float64'), {}, false);
        expect(float).toBe(BigInt(Number(number)) === number ? Number(number) : undefined);
      }),
    );
  });

  it('is the time that Date has, in any spelling', () => {
    const dates = fc.date({
      min: new Date('0001-01-01'),
      max: new Date('9999-12-31'),
      noInvalidDate: true,
    });
    const spellings = fc.constantFrom(
      ['dmy', '$1-$2-$3T$4'],
      ['dmy', '$1-$2-$3 $4Z'],
      ['dmy', '$3.$2.$1 $4'],
      ['mdy', '$2/$3/$1 $4'],
      ['%d|%m|%Y %H:%M:%S.%f', '$3|$2|$1 $4'],
    );
    holds(
      fc.property(dates, spellings, (date, [format, pattern]) => {
        const text = date.toISOString().replace(/^(\d+)-(\d+)-(\d+)T(.*)Z$/, pattern);
        expect(
          read(text, parseForm(text.endsWith('Z') ? 'datetime64[ms, UTC]' : 'datetime64[ms]'), {
            dateFormat: format,
          }),
        ).toBe(BigInt(date.getTime()));
      }),
    );
    for (const text of [
      '2023-02-29',
      '1900-02-29',
      '2024-04-31',
      '2024-13-01',
      '2024-01-01T24:00:00',
      '1.2.10',
    ])
      expect(read(text, parseForm('datetime64[ms]'))).toBeUndefined();
  });
});

it('finds the same JSON values wherever a block ends', () => {
  const records = fc.array(
    fc.dictionary(fc.string({ unit: 'grapheme' }), fc.jsonValue({ maxDepth: 2 })),
    { minLength: 1, maxLength: 4 },
  );
  return holds(
    fc.asyncProperty(records, fc.boolean(), fc.nat(), async (rows, isLines, cut) => {
      const bytes = Buffer.from(
        isLines ? rows.map((row) => JSON.stringify(row)).join('\n') : JSON.stringify(rows, null, 1),
      );
      async function* blocks() {
        yield* [bytes.subarray(0, cut % bytes.length), bytes.subarray(cut % bytes.length)];
      }
      const found = [];
      for await (const values of jsonValues(blocks(), isLines))
        found.push(...values.map(({ value }) => printJson(value)));
      expect(found).toEqual(rows.map((row) => JSON.stringify(row)));
    }),
  );
});

it('reads any span of staged rows as they went in', () => {
  const batches = fc.array(
    fc.array(fc.option(fc.string({ unit: 'grapheme', maxLength: 3 }), { freq: 2 }), {
      maxLength: 4,
    }),
    { minLength: 1, maxLength: 5 },
  );
  return holds(
    fc.asyncProperty(batches, fc.nat(), fc.nat(), (given, one, other) => {
      const all = given.flat();
      const [start, end] = [one % (all.length + 1), other % (all.length + 1)].sort((a, b) => a - b);
      async function* source() {
        for (const values of given) {
          const run = encodeTexts({
            values,
            missing: Uint8Array.from(values, (text) => Number(text === null)),
          });
          yield {
            count: values.length,
            columns: [{ heading: { name: 'a', form: { kind: 'text' } }, run }],
          };
        }
      }
      return withStage(source, async ({ columns: [column] }) => {
        const { values, missing } = decodeTexts(
          await column.values.texts({ start, count: end - start }),
        );
        expect(values.map((text, row) => (missing?.[row] ? null : text))).toEqual(
          all.slice(start, end),
        );
        expect(column.hasGaps).toBe(all.includes(null));
      });
    }),
  );
});

it('shuffles each row to one place', () => {
  holds(
    fc.property(fc.nat(300), fc.nat(), (count, seed) => {
      const rows = [...Array(count).keys()];
      expect(rows.map(shuffled(count, seed)).sort((a, b) => a - b)).toEqual(rows);
    }),
  );
});
