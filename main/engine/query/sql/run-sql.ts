import { Fault } from '../../../../protocol/fault';
import type { Job } from '../../jobs/job';
import { warningsOf } from '../../tables/table';
import type { Database } from './database';
import { feedsOf, relationOf, type Relation } from './relation';
import type { Result } from './result';
import { tableNamed, type SqlFile } from './table-names';

/** `warnings` tell what may make the values of its tables mislead. With `dry`, it reads no rows. */
export async function runSql(
  database: Database,
  files: SqlFile[],
  sql: string,
  job: Job,
  options: { dry?: boolean } = {},
): Promise<{ result: Result; warnings: string[] }> {
  const relations = new Map<string, Relation>();
  const warnings = new Set<string>();

  for (const { name, ...place } of await database.inspect(sql)) {
    if (relations.has(name)) continue;
    try {
      const table = await tableNamed(files, name);
      const twin = [...relations.keys()].find(
        (other) => other.toLowerCase() === name.toLowerCase(),
      );
      if (twin)
        throw new Fault(
          `SQL ignores case, and takes this for ${twin}; put the file's name before one of them`,
        );

      relations.set(name, relationOf(table, feedsOf(table)));
      for (const warning of await warningsOf(table)) warnings.add(warning);
    } catch (error) {
      // A name without a slash is more likely one that the query itself defines.
      const fault = Fault.from(error);
      if (name.includes('/')) throw new Fault(fault.message, { ...fault.toData(), place });
    }
  }
  return { result: await database.run(sql, relations, job, options), warnings: [...warnings] };
}
