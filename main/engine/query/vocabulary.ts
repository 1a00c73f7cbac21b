/** The words that the editors offer. */

import type { Word } from '../../../protocol/query-requests';
import type { Job } from '../jobs/job';
import { FUNCTIONS } from './functions';
import type { Database } from './sql/database';

const KEYWORDS = ['and', 'or', 'not', 'in', 'True', 'False', 'None', 'columns'];

const PARAMETERS: [RegExp, string][] = [
  [/^(contains|match|fullmatch)$/, 'text, "pattern"'],
  [/swith$/, 'text, "part"'],
  [/^(lower|upper|strip|len)$/, 'text'],
  [/^where$/, 'condition, a, b'],
  [/^round$/, 'x, digits'],
  [/^arctan2$/, 'y, x'],
  [/^isin$/, 'x, [a, b]'],
  [/^between$/, 'x, least, most'],
  [/^Timestamp$/, '"2012-11-14 09:30"'],
  [/^Timedelta$/, '"90min"'],
  [/^Period$/, '"2012-11", "M"'],
];

export function filterWords(): Word[] {
  return [
    ...[...FUNCTIONS.keys(), 'isin', 'between'].map((word): Word => {
      const [, parameters = 'x'] = PARAMETERS.find(([names]) => names.test(word)) ?? [];
      return { word, kind: 'function', detail: `${word}(${parameters})` };
    }),
    ...KEYWORDS.map((word): Word => ({ word, kind: 'keyword', detail: '' })),
  ];
}

const SQL_WORDS = `
  SELECT function_name, 'function',
    arg_min(function_name || '(' || coalesce(array_to_string(parameters, ', '), '') || ')', len(parameters)),
    coalesce(min(description), '')
  FROM duckdb_functions()
  WHERE function_type IN ('scalar', 'aggregate', 'macro') AND regexp_full_match(function_name, '[a-z][a-z0-9_]*')
    AND NOT regexp_matches(function_name, '^(pg|icu|has)_')
  GROUP BY function_name
  UNION ALL
  SELECT upper(keyword_name), 'keyword', '', '' FROM duckdb_keywords()
  WHERE keyword_category IN ('reserved', 'type_function')
    OR keyword_name IN ('by', 'between', 'over', 'partition', 'rows', 'preceding', 'following', 'interval', 'exclude', 'filter')`;

export async function sqlWords(database: Database, job: Job): Promise<Word[]> {
  const result = await database.run(SQL_WORDS, new Map(), job);
  const rows = { start: 0, count: result.description.rowCount };
  const vectors = await result.read(rows, [0, 1, 2, 3]).finally(() => result.close());

  const [words = [], kinds, details, helps] = vectors.map(({ values }) => values as string[]);
  return words.map((word, at) => ({
    word,
    kind: kinds?.[at] as Word['kind'],
    detail: details?.[at] ?? '',
    help: helps?.[at],
  }));
}
