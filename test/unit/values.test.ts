import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { floatType, integerType, TEXT } from '../../main/engine/hdf5/data-type';
import { decodeName, encodeName, sortedNaturally } from '../../main/engine/hdf5/names';
import { decodeAll } from '../../main/engine/hdf5/values/decode';
import { encodeAll } from '../../main/engine/hdf5/values/encode';
import { shortestFloat32 } from '../../protocol/cell';
import { parseJson, printJson } from '../../protocol/json';

fc.configureGlobal({ seed: 1, numRuns: 500 });

const order = fc.constantFrom('little', 'big');
const encode = (type, value) => encodeAll(type, [], parseJson(printJson(value)));
const roundTrip = (type, value) => decodeAll({ ...encode(type, value), type }, []);

describe('integers', () => {
  const types = fc
    .tuple(fc.constantFrom(1, 2, 4, 8), fc.boolean(), order)
    .map((parts) => integerType(...parts));
  const wrapped = ({ size, signed }, value) =>
    (signed ? BigInt.asIntN : BigInt.asUintN)(8 * size, value);
  const anyWidth = fc
    .tuple(fc.bigInt(-(2n ** 65n), 2n ** 65n), fc.nat(65))
    .map(([n, shift]) => n >> BigInt(shift));

  it("are stored as two's complement, and read back with every digit", () => {
    fc.assert(
      fc.property(types, anyWidth, (type, any) => {
        const value = wrapped(type, any);
        const expected = Buffer.from(new BigInt64Array([value]).buffer, 0, type.size);

        expect(encode(type, value).bytes).toEqual(
          type.order === 'big' ? expected.reverse() : expected,
        );
        expect(BigInt(roundTrip(type, value))).toBe(value);
      }),
    );
  });

  it('are refused wherever they would wrap', () => {
    fc.assert(
      fc.property(types, anyWidth, (type, value) => {
        fc.pre(wrapped(type, value) !== value);
        expect(() => encode(type, value)).toThrow(/does not fit u?int\d+ \(-?\d+ to \d+\)/);
      }),
    );
  });
});

describe('floats', () => {
  it('keep every double', () => {
    fc.assert(
      fc.property(order, fc.double(), (byteOrder, value) => {
        expect(roundTrip(floatType(8, byteOrder), value)).toBe(value);
      }),
    );
  });

  it('print a float32 in digits that store the same bits again', () => {
    fc.assert(
      fc.property(fc.float({ noNaN: true }), (value) => {
        expect(encode(floatType(4), shortestFloat32(value)).bytes.readFloatLE()).toBe(value);
      }),
    );
  });

  it('keep every float16', () => {
    const type = floatType(2);
    for (let bits = 0; bits < 2 ** 16; bits += 7) {
      const bytes = Buffer.from(Uint16Array.of(bits).buffer);
      const value = decodeAll({ type, bytes, heap: bytes, ends: new Uint32Array() }, []);
      if (!Number.isNaN(value)) expect(encode(type, value).bytes.readUInt16LE()).toBe(bits);
    }
  });

  it('round once, from the digits, where a way through a double would round twice', () => {
    const justAboveHalfway = { numeral: '1.00000005960464477539062500000001' };
    expect(encodeAll(floatType(4), [], justAboveHalfway).bytes.readFloatLE()).toBe(1 + 2 ** -23);
  });
});

describe('text', () => {
  const texts = fc.string({ unit: 'grapheme', maxLength: 8 });

  it('is stored whole or refused, never cut', () => {
    fc.assert(
      fc.property(texts, fc.integer({ min: 1, max: 20 }), (text, size) => {
        const type = { ...TEXT, variable: false, padding: 'null', size };
        if (Buffer.byteLength(text) <= size) expect(roundTrip(type, text)).toBe(text);
        else expect(() => encode(type, text)).toThrow(/does not fit text/);
      }),
    );
  });

  it('survives inside sequences inside compounds', () => {
    const sequence = { class: 'sequence', size: 16, base: TEXT };
    const fields = [
      { name: '__proto__', offset: 0, type: sequence },
      { name: '1', offset: 16, type: TEXT },
    ];
    fc.assert(
      fc.property(fc.array(texts), texts, (list, text) => {
        const value = new Map([
          ['__proto__', list],
          ['1', text],
        ]);
        expect(roundTrip({ class: 'compound', size: 24, fields }, value)).toEqual(value);
      }),
    );
  });
});

describe('names', () => {
  it('keep their bytes, UTF-8 or not', () => {
    fc.assert(
      fc.property(fc.uint8Array(), (bytes) => {
        expect(encodeName(decodeName(Buffer.from(bytes)))).toEqual(Buffer.from(bytes));
      }),
    );
  });

  it('sort by the numbers in them', () => {
    fc.assert(
      fc.property(fc.uniqueArray(fc.nat()), (numbers) => {
        const named = (list) => list.map((number) => `run_${number}.x`);
        expect(sortedNaturally(named(numbers))).toEqual(named(numbers.toSorted((a, b) => a - b)));
      }),
    );
  });
});
