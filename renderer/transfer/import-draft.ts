import type { ImportOptions } from '../../protocol/transfer';

/** What the user has chosen so far. All else is detected. */
export interface ImportDraft {
  path: string;
  options: ImportOptions;
}

export type Change = (options: ImportOptions) => void;

/** Without the choices that the layout has no use for, which the dialog hides but remembers. */
export function suited(options: ImportOptions): ImportOptions {
  const {
    layout = 'pandas',
    append,
    index,
    queryable,
    indexed,
    split,
    widths,
    compression,
    ...rest
  } = options;
  if (append) return { ...rest, append };

  const common = { ...rest, layout: options.layout, compression };
  if (layout === 'array') return common;
  if (!layout.startsWith('pandas')) return { ...common, split, widths };
  return layout === 'pandas'
    ? { ...common, split, widths, index, queryable, indexed }
    : { ...common, split, index };
}

export function toggled(names: string[], name: string, isOn: boolean): string[] {
  return [...names.filter((other) => other !== name), ...(isOn ? [name] : [])];
}

/** With the column in the table at `path`, or without one, in the main table. */
export function splitWith(
  { split = [] }: ImportOptions,
  column: string,
  path: string | undefined,
): ImportOptions['split'] {
  const parts =
    path === undefined || split.some((part) => part.path === path)
      ? split
      : [...split, { path, columns: [] }];
  return parts
    .map((part) => ({ ...part, columns: toggled(part.columns, column, part.path === path) }))
    .filter(({ columns }) => columns.length > 0);
}
