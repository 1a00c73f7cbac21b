import { Fault } from '../../../../protocol/fault';

const MAX_DIGITS = 12_000;
/** Past the range of every float, so that clamping to it changes no outcome. */
const MAX_EXPONENT = 30_000;

export interface Fraction {
  negative: boolean;
  numerator: bigint;
  denominator: bigint;
}

/** The exact value of a decimal numeral. */
export function exactValue(numeral: string): Fraction {
  if (numeral.length > MAX_DIGITS) throw new Fault(`a number has over ${MAX_DIGITS} digits`);

  const [mantissa = '', exponent = '0'] = numeral.toLowerCase().replace(/^[+-]/, '').split('e');
  const [whole = '', decimals = ''] = mantissa.split('.');
  const power = Math.max(-MAX_EXPONENT, Math.min(MAX_EXPONENT, Number(exponent))) - decimals.length;
  const scale = 10n ** BigInt(Math.abs(power));
  const digits = BigInt(whole + decimals);

  return {
    negative: numeral.startsWith('-'),
    numerator: power > 0 ? digits * scale : digits,
    denominator: power > 0 ? 1n : scale,
  };
}

/** The integer that a numeral stands for, such as 1000 for `1e3`, or `undefined` if it is none. */
export function wholeValue(numeral: string): bigint | undefined {
  const { negative, numerator, denominator } = exactValue(numeral);
  if (numerator % denominator !== 0n) return undefined;
  return (negative ? -numerator : numerator) / denominator;
}
