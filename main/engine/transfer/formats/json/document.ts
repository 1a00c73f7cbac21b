/** The rows of a file that is one JSON object, in the arrangements that pandas and web services use. */
import type { Input } from '../../../../../protocol/value';
import type { Reading } from '../../importer';
import { printJson } from '../../../../../protocol/json';

type Fields = Map<string, Input>;

const isFields = (value: Input | undefined): value is Fields => value instanceof Map;
const labelOf = (value: Input): string => (typeof value === 'string' ? value : printJson(value));

function fromSplit(names: Input[], data: Input[], index: Input | undefined): Input[] {
  return data.map((row, at) => {
    if (!Array.isArray(row) || row.length !== names.length) return row;
    const fields = names.map((name, position): [string, Input] => [
      labelOf(name),
      row[position] ?? null,
    ]);
    return new Map(Array.isArray(index) ? [['index', index[at] ?? null], ...fields] : fields);
  });
}

function fromColumns(columns: [string, Fields][]): Input[] {
  const keys = [...new Set(columns.flatMap(([, cells]) => [...cells.keys()]))];
  const areNumbers = keys.every((key) => /^(0|-?[1-9]\d*)$/.test(key));
  return keys.map(
    (key) =>
      new Map([
        ['index', areNumbers ? { numeral: key } : key],
        ...columns.map(([name, cells]): [string, Input] => [name, cells.get(key) ?? null]),
      ]),
  );
}

export function rowsOfDocument(document: Fields, { warn, choose }: Reading): Input[] {
  const [names, data, members] = [document.get('columns'), document.get('data'), [...document]];
  if (Array.isArray(names) && Array.isArray(data) && data.every(Array.isArray))
    return fromSplit(names, data, document.get('index'));

  const lists = members.filter(
    ([, value]) => Array.isArray(value) && value.length > 0 && value.every(isFields),
  );
  if (lists.length > 0) {
    const [name, rows] = lists[
      choose(
        lists.map(([key]) => key),
        'list',
      )
    ] as [string, Input[]];
    if (members.length > lists.length)
      warn(
        `The rows are those under ${JSON.stringify(name)}; the rest of the document is left out.`,
      );
    return rows;
  }

  const [[, first] = []] = members;
  if (
    Array.isArray(first) &&
    members.every(([, value]) => Array.isArray(value) && value.length === first.length)
  )
    return first.map(
      (_, row) => new Map(members.map(([name, value]) => [name, (value as Input[])[row] ?? null])),
    );
  if (members.length === 0 || !members.every(([, value]) => isFields(value))) return [document];

  warn(
    'The outer keys were taken for the columns and the inner ones for the rows, as pandas writes them.',
  );
  return fromColumns(members as [string, Fields][]);
}
