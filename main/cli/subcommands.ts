/** Kept apart from the subcommands themselves, so that the launcher loads none of the engine. */
export const SUBCOMMANDS = [
  'ls',
  'dump',
  'cat',
  'sql',
  'edit',
  'import',
  'export',
  'repack',
  'du',
  'diff',
  'indexes',
  'new',
  'recover',
  'master',
  'download',
  'cache',
] as const;
