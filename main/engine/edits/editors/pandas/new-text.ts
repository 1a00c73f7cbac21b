import { Fault } from '../../../../../protocol/fault';
import { briefJson } from '../../../../../protocol/json';
import { textEncoder } from '../../../tables/pandas/text';
import { surveyTexts, type Texts } from '../../columns/texts';

/** What pandas 3.1 tries in turn for a column's missing values. */
const NAN_REPS = Array.from(
  { length: 8 },
  (_, marks) => `${'_'.repeat(marks)}nan${'_'.repeat(marks)}`,
);

export interface PandasText {
  /** Of the longest text, or the stand-in for a gap. */
  width: number;
  hasGaps: boolean;
  /** A stand-in for a gap that is none of the values. */
  nanRep: string;
}

/** `nanRep` is given where the table has one for all columns. */
export async function surveyText(
  texts: () => AsyncIterable<Texts>,
  encoding: string | undefined,
  nanRep?: string,
): Promise<PandasText> {
  const encode = textEncoder(encoding);
  const words = nanRep === undefined ? NAN_REPS : [nanRep];
  for (const word of words) {
    const { width, hasGaps, hasWord } = await surveyTexts(texts(), encode(word));
    if (!hasWord)
      return {
        width: Math.max(1, width, hasGaps ? encode(word).length : 0),
        hasGaps,
        nanRep: word,
      };
  }
  throw new Fault(
    `pandas would read ${briefJson(words.at(-1) ?? '')} as a missing value in this column`,
  );
}
