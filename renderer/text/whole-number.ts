import { Fault } from '../../protocol/fault';
import { grouped } from '../../protocol/quantities';

/** Reads a typed number, with or without separators between its thousands. */
export function wholeNumber(text: string, min: number, max: number): number {
  const digits = text.replace(/[\s,_]/g, '');
  const number = /^-?\d+$/.test(digits) ? Number(digits) : NaN;
  if (number >= min && number <= max) return number;

  throw new Fault(`Give a whole number from ${grouped(min)} to ${grouped(max)}`);
}
