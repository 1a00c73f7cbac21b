import type { Entry } from '../../protocol/object';
import { displayName } from '../../protocol/path';
import { counted, shapeText } from '../../protocol/quantities';

const KIND_NAMES: Record<Entry['kind'], string> = {
  group: 'group',
  table: 'table',
  dataset: 'dataset',
  datatype: 'named type',
  broken: 'broken link',
};

export function kindText({ kind, label }: Entry): string {
  return kind === 'table' && label ? label : KIND_NAMES[kind];
}

export function sizeText({ shape, members }: Entry): string {
  if (shape !== undefined) return shapeText(shape);
  return members === undefined ? '' : counted(members, 'member');
}

/** Where a link leads, or the ancestor that a group repeats. */
export function targetText({ link, cycle, kind }: Entry): string {
  if (cycle !== undefined) return `cycle to ${displayName(cycle)}`;
  if (!link) return kind === 'broken' ? 'broken' : '';

  const target = displayName(
    link.file === undefined ? link.target : `${link.file}::${link.target}`,
  );
  return kind === 'broken' ? `broken → ${target}` : `→ ${target}`;
}

export function entrySummary(entry: Entry): string {
  const type = entry.kind === 'table' ? '' : entry.label;
  const parts = [kindText(entry), sizeText(entry), type, targetText(entry), entry.error?.message];
  return parts.filter(Boolean).join(', ');
}
