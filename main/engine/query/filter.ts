import type { Table } from '../tables/table';
import { Columns, findColumn, unknownColumn } from './columns';
import { Compiler } from './compile';
import { parse, type Node } from './parse';
import { QueryFault } from './tokens';

/** A filter whose names and types have been checked. */
export interface Filter {
  /** A row matches where all of these hold. */
  conditions: Node[];
  /** The positions that `columns=[...]` chooses, after those of the index. */
  columns: number[] | undefined;
}

function conjuncts(node: Node): Node[] {
  return node.kind === 'and' ? node.operands.flatMap(conjuncts) : [node];
}

function chosenColumns(table: Table, node: Node): number[] | undefined {
  if (node.kind !== 'compare' || node.left.kind !== 'word' || node.left.text !== 'columns')
    return undefined;
  if (table.findColumns('columns').length > 0) return undefined;

  const { op, right } = node;
  if (op !== '==' && op !== '!=') throw new QueryFault('write this as columns=[a, b]', node);

  const named = (right.kind === 'list' ? right.items : [right]).map((item) => {
    if (!('text' in item)) throw new QueryFault("a column's name should come here", item);
    const position = findColumn(table, item.text, item);
    if (position === undefined) throw unknownColumn(table, item.text, item);
    return position;
  });

  const { indexColumns, columnCount } = table.description;
  const first = (length: number): number[] => Array.from({ length }, (_, position) => position);
  const chosen = op === '==' ? named : first(columnCount).filter((one) => !named.includes(one));
  return [...new Set([...first(indexColumns), ...chosen])];
}

export async function checkedFilter(table: Table, source: string | undefined): Promise<Filter> {
  const filter: Filter = { conditions: [], columns: undefined };
  if (!source?.trim()) return filter;

  for (const node of conjuncts(parse(source))) {
    const columns = chosenColumns(table, node);
    if (columns) {
      filter.columns = filter.columns?.filter((position) => columns.includes(position)) ?? columns;
    } else {
      new Compiler(await Columns.for(table, node)).condition(node);
      filter.conditions.push(node);
    }
  }
  return filter;
}
