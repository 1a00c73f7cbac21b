import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseSlice } from '../../main/engine/query/slice';
import { Presenter } from '../../main/engine/tables/pickle/presenter';
import { unpickle } from '../../main/engine/tables/pickle/unpickle';
import { Fault } from '../../protocol/fault';
import { parseJson, printJson } from '../../protocol/json';
import { parseDuration, parseTime } from '../../protocol/parse-time';
import { parseCommand, printCommand } from '../../protocol/script';
import { durationText, timeText } from '../../protocol/time';
import { parseSpreadsheetText, spreadsheetField } from '../../renderer/grid/spreadsheet-text';

fc.configureGlobal({ seed: 2, numRuns: 500 });

async function outcomeOf(work) {
  try {
    await work();
    return 'read';
  } catch (error) {
    return error instanceof Fault ? 'refused' : error;
  }
}

describe('JSON', () => {
  it('prints what it parsed', () => {
    fc.assert(
      fc.property(fc.json({ maxDepth: 4, stringUnit: 'binary' }), (text) => {
        expect(JSON.parse(printJson(parseJson(text)))).toEqual(JSON.parse(text));
      }),
    );
  });

  it('accepts a damaged text exactly where JSON.parse does', async () => {
    const pieces = fc.constantFrom(...'[]{},:"\\-+.e01 \t', 'null', '"a"', '\u00a0', '//');
    await fc.assert(
      fc.asyncProperty(fc.array(pieces, { maxLength: 6 }), async (parts) => {
        const text = parts.join('');
        const isJson = (await outcomeOf(() => JSON.parse(text))) === 'read';
        expect(await outcomeOf(() => parseJson(text))).toBe(isJson ? 'read' : 'refused');
      }),
      { numRuns: 5000 },
    );
  });

  it('refuses nesting past its limit', () => {
    expect(() => parseJson('['.repeat(100_000))).toThrow('nested more than 64 levels deep');
  });
});

describe('edit commands', () => {
  it('keep every digit of a value', () => {
    fc.assert(
      fc.property(
        fc.string({ unit: 'binary' }),
        fc.bigInt(),
        fc.array(fc.nat()),
        (path, value, index) => {
          const line = `{"op":"set","path":${JSON.stringify(path)},"index":[${index}],"value":${value}}`;
          expect(printCommand(parseCommand(line))).toBe(line);
        },
      ),
    );
  });

  it.each([
    ['{"op":"sett"}', '"sett" is not an edit command; the commands are set, setCells'],
    ['{"op":"set","path":"/x"}', 'set needs "value"'],
    ['{"op":"set","path":"/x","row":-1,"value":1}', 'set: "row"'],
    ['{"op":"undo","extra":1}', 'extra'],
    ['{"op":"undo","op":"redo"}', 'the key "op" is given twice'],
    ['[]', 'a command is a JSON object'],
  ])('refuse %s', (line, message) => {
    expect(() => parseCommand(line)).toThrow(message);
  });
});

describe('times', () => {
  const counts = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
  const units = fc.constantFrom('s', 'ms', 'us', 'ns');

  it('print as Date does', () => {
    fc.assert(
      fc.property(
        fc.date({ min: new Date('0001-01-01'), max: new Date('9999-01-01'), noInvalidDate: true }),
        (date) => {
          expect(`${timeText(BigInt(date.getTime()), 'ms')}Z`).toBe(date.toISOString());
        },
      ),
    );
  });

  it('read back to the last digit, in any zone', () => {
    const zones = fc.constantFrom(
      undefined,
      'UTC',
      '+05:30',
      'Europe/Amsterdam',
      'America/St_Johns',
    );
    fc.assert(
      fc.property(counts, units, zones, (count, unit, zone) => {
        expect(parseTime(timeText(count, unit, zone), unit, zone)).toBe(count);
        expect(parseDuration(durationText(count, unit), unit)).toBe(count);
      }),
    );
  });

  it.each([
    ['2021-03-28T02:30:00', 'does not exist in Europe/Berlin'],
    ['2021-10-31T02:30:00', 'occurs twice in Europe/Berlin; add the offset, +02:00 or +01:00'],
    ['2021-01-01T00:00:00.5', 'finer than the whole seconds'],
    ['2021-02-29', 'is not a time'],
  ])('refuse %s', (text, message) => {
    expect(() => parseTime(text, 's', 'Europe/Berlin')).toThrow(message);
  });
});

it('a slice picks the positions that Array.slice does', () => {
  const bounds = fc.option(fc.integer({ min: -30, max: 30 }), { nil: undefined });
  fc.assert(
    fc.property(
      fc.nat(25),
      bounds,
      bounds,
      fc.integer({ min: 1, max: 5 }),
      (size, from, to, by) => {
        const [{ start, count, step }] = parseSlice(`${from ?? ''}:${to ?? ''}:${by}`, [size]);
        const expected = [...Array(size).keys()].slice(from, to).filter((_, at) => at % by === 0);
        expect(Array.from({ length: count }, (_, at) => start + at * step)).toEqual(expected);
      },
    ),
  );
});

it('any bytes are either a pickle or refused as one', async () => {
  const opcodes = fc.constantFrom(
    ...Buffer.from('()]}NKU\x01\x00\x02atels0125qhbRc\n\x85\x86\x93\x94\x8f\x90', 'latin1'),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.oneof({ weight: 9, arbitrary: opcodes }, fc.nat(255))),
      async (bytes) => {
        const show = async () => {
          const { root, size } = await unpickle(Buffer.from([...bytes, 0x2e]));
          new Presenter(size).value(root);
        };
        expect(['read', 'refused']).toContain(await outcomeOf(show));
      },
    ),
    { numRuns: 5000 },
  );
});

it.each([
  ['=1+1', "'=1+1"],
  ['@SUM(A1)', "'@SUM(A1)"],
  [-5, '-5'],
  [2n ** 64n - 1n, '18446744073709551615'],
  ['a\t"b"', '"a\t""b"""'],
])('%s is copied so that a spreadsheet takes it as it is', (value, field) => {
  expect(spreadsheetField(value)).toBe(field);
});

it('any copied text is pasted as it was', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a1 \'"=-+@\t\r\n') });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(text, text), { minLength: 1 }),
      fc.constantFrom('', '\n', '\r\n'),
      (lines, end) => {
        const copied = lines.map((line) => line.map(spreadsheetField).join('\t')).join(end || '\n');
        expect(parseSpreadsheetText(copied + end)).toEqual(lines);
      },
    ),
    { numRuns: 2000 },
  );
});

it.each([
  ['"so" he said\t5"\r\n', [['"so" he said', '5"']]],
  ['"quoted"\t"two\nlines"\r\n', [['"quoted"', 'two\nlines']]],
  ["'tis\r\n\r\n", [["'tis"], ['']]],
])('%j from a spreadsheet is pasted as the cells were', (text, lines) => {
  expect(parseSpreadsheetText(text)).toEqual(lines);
});
