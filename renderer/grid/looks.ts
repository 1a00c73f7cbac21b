import { cellValue } from '../../protocol/cell';
import type { ColumnType, Vector } from '../../protocol/column';
import { Fault } from '../../protocol/fault';
import { isReference, type Value } from '../../protocol/value';
import { onOneLine, previewText } from '../values/preview';
import { formatNumber, type Format } from './formats';

const MAX_CELL_CHARACTERS = 200;

/** How a cell appears. The tone tells a missing value from the word "missing". */
export interface Look {
  text: string;
  tone: 'value' | 'blank' | 'special' | 'link' | 'error';
  value?: Value;
  fault?: Fault;
}

export function faultLook(fault: Fault): Look {
  return { text: 'unreadable', tone: 'error', fault };
}

export function valueLook(value: Value, type: ColumnType, format: Format): Look {
  if (value === null) return { value, text: 'missing', tone: 'blank' };
  if (value === '') return { value, text: '""', tone: 'blank' };
  if (typeof value === 'number' && !Number.isFinite(value)) {
    return { value, text: String(value), tone: 'special' };
  }

  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  const formatted = isNumber ? formatNumber(value, type, format) : undefined;
  const text = formatted ?? onOneLine(previewText(value, MAX_CELL_CHARACTERS).text);
  return { value, text, tone: isReference(value) ? 'link' : 'value' };
}

const made = new WeakMap<Vector, { format: Format; looks: Look[] }>();

/** The looks of a vector's rows, made once for as long as its format stays. */
export function vectorLooks(vector: Vector, type: ColumnType, format: Format): Look[] {
  const known = made.get(vector);
  if (known?.format === format) return known.looks;

  const looks = Array.from({ length: vector.values.length }, (_, row) => {
    try {
      return valueLook(cellValue(type, vector, row), type, format);
    } catch (error) {
      return faultLook(Fault.from(error));
    }
  });
  made.set(vector, { format, looks });
  return looks;
}
