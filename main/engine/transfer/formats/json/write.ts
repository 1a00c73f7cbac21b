import { printJson } from '../../../../../protocol/json';
import { writeStream, type Exporter } from '../../exporter';
import { linesOf, warnOfLosses, withPoint } from '../../text/lines';

export const writeJsonLines: Exporter = (extract, writing) => {
  warnOfLosses(extract, 'JSON', writing);
  const keys = extract.columns.map(({ name }) => `${JSON.stringify(name)}:`);

  return writeStream(
    writing,
    linesOf(
      extract,
      writing,
      (value, { type }, at) =>
        (keys[at] ?? '') + (type.kind === 'float' ? withPoint(printJson(value)) : printJson(value)),
      (fields) => `{${fields.join(',')}}\n`,
    ),
  );
};
