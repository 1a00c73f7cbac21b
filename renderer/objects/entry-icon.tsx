import type { ReactNode } from 'react';
import './objects.css';

import { Box, Braces, Folder, Grid3x3, Hash, Repeat, Rows3, Table2, Unlink } from 'lucide-react';

import type { Entry } from '../../protocol/object';

const BY_RANK = [Hash, Rows3, Grid3x3];
const BY_KIND = { group: Folder, table: Table2, dataset: Box, datatype: Braces, broken: Unlink };

export function EntryIcon({ entry: { kind, shape, cycle } }: { entry: Entry }): ReactNode {
  const byRank = kind === 'dataset' ? BY_RANK[shape?.length ?? 0] : undefined;
  const Icon = cycle === undefined ? (byRank ?? BY_KIND[kind]) : Repeat;
  return <Icon className={`entry-icon ${kind}`} />;
}
