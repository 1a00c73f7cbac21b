import type { Vector } from '../../../../../protocol/column';
import { Fault } from '../../../../../protocol/fault';
import { briefJson } from '../../../../../protocol/json';
import { plainStored, type Stored } from '../../../hdf5/values/elements';
import { textEncoder } from '../../../tables/pandas/text';

/** What pandas 3.1 tries in turn for a column's missing values. */
const NAN_REPS = Array.from(
  { length: 8 },
  (_, marks) => `${'_'.repeat(marks)}nan${'_'.repeat(marks)}`,
);

export interface TextSurvey {
  /** Of the longest text, or the stand-in for a gap. */
  width: number;
  hasGaps: boolean;
  /** A stand-in for a gap that is none of the values. */
  nanRep: string;
}

/** Goes through a column of text once. `nanRep` is given where the table has one for all columns. */
export async function surveyText(
  vectors: AsyncIterable<Vector>,
  encoding: string | undefined,
  nanRep?: string,
): Promise<TextSurvey> {
  const encode = textEncoder(encoding);
  const free = new Set(nanRep === undefined ? NAN_REPS : [nanRep]);
  let [width, hasGaps] = [1, false];

  for await (const { values, missing } of vectors) {
    for (let row = 0; row < values.length; row++) {
      const text = values[row] as string;
      if (missing?.[row]) hasGaps = true;
      else if (free.delete(text) && free.size === 0)
        throw new Fault(`pandas would read ${briefJson(text)} as a missing value in this column`);
      else width = Math.max(width, encode(text).length);
    }
  }

  const [chosen = ''] = free;
  return {
    width: hasGaps ? Math.max(width, encode(chosen).length) : width,
    hasGaps,
    nanRep: chosen,
  };
}

export function packText(
  { values, missing }: Vector,
  width: number,
  encoding: string | undefined,
  nanRep: string,
): Stored {
  const encode = textEncoder(encoding);
  const bytes = Buffer.alloc(values.length * width);
  for (let row = 0; row < values.length; row++) {
    bytes.set(encode(missing?.[row] ? nanRep : (values[row] as string)), row * width);
  }
  return plainStored(bytes);
}
