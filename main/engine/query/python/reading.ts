/** The Python that reads a table. */

import type { ObjectView } from '../../../../protocol/view';
import { FILTER_IDS } from '../../hdf5/filters';
import { isBigEndian } from '../../hdf5/kernel';
import { ArrayTable } from '../../tables/array-table';
import { GROUP_OF_COLUMNS } from '../../tables/group-columns';
import { leavesOf } from '../../tables/leaves';
import { columnNames, type Table } from '../../tables/table';
import { pythonText } from './literals';

export interface Reading {
  lines: string[];
  /** Lines that go on to make the DataFrame, where `lines` have not. `undefined` where none can. */
  toFrame: string[] | undefined;
}

/** h5py itself has gzip, szip and LZF. */
function withH5py(file: string, { datasets }: Table, line: string): string[] {
  const needsPlugin = datasets.some(({ storage }) =>
    storage.filters.some(({ id }) => id > 255 && id !== FILTER_IDS.lzf),
  );
  return [
    ...(needsPlugin ? ['import hdf5plugin'] : []),
    `with h5py.File(${pythonText(file)}, "r") as f:`,
    `    ${line}`,
  ];
}

function planeIndex({ description: { plane } }: Table): string {
  if (!plane) return '[()]';
  const { rowAxis, columnAxis, at } = plane;
  const parts = at.map((position, axis) =>
    axis === rowAxis || axis === columnAxis ? ':' : position,
  );
  return `[${parts.join(', ')}]${columnAxis !== null && columnAxis < rowAxis ? '.T' : ''}`;
}

/** h5py gives text as bytes. */
function entries(table: Table, array: (name: string) => string): string {
  const pairs = columnNames(table).map((name, at) => {
    const values =
      table.column(at).type.kind === 'text'
        ? `[text.decode() for text in ${array(name)}]`
        : array(name);
    return `${pythonText(name)}: ${values}`;
  });
  return `pd.DataFrame({${pairs.join(', ')}})`;
}

/** `pos.v[2]` is `["pos"]["v"][:, 2]`, unless a field has that very name. */
function fieldIndex(table: Table, name: string): string {
  const type = table.datasets[0]?.type;
  if (type?.class !== 'compound') return '';
  if (type.fields.some((field) => field.name === name)) return `[${pythonText(name)}]`;
  return name.replace(/\[([\d,]+)\]|\.?([^.[]+)/g, (_, items?: string, field?: string) =>
    items ? `[:, ${items}]` : `[${pythonText(field ?? '')}]`,
  );
}

/** pandas cannot pick among big-endian numbers. */
function inNativeOrder(name: string, { datasets }: Table): string[] {
  if (!datasets.some(({ type }) => leavesOf(type).some((leaf) => isBigEndian(leaf.type))))
    return [];
  const types =
    name === 'data'
      ? 'data.dtype.newbyteorder("=")'
      : `{key: kind.newbyteorder("=") for key, kind in ${name}.dtypes.items() if kind.kind in "iuf"}`;
  return [`${name} = ${name}.astype(${types})`];
}

/** `name` is the variable that gets the DataFrame. */
export function reading(
  file: string,
  { path }: Pick<ObjectView, 'path'>,
  table: Table,
  name: string,
): Reading {
  const { layout, plane, indexColumns } = table.description;
  const [where, node] = [`${pythonText(file)}, ${pythonText(path)}`, `f[${pythonText(path)}]`];

  if (layout?.startsWith('pandas') && !layout.includes('Panel')) {
    const toFrame = layout.includes('series')
      ? [`${name} = ${name}.to_frame(${pythonText(table.column(indexColumns).name)})`]
      : [];
    return { lines: [`${name} = pd.read_hdf(${where})`], toFrame };
  }
  if (layout === 'vaex table') {
    const group = pythonText(path.replace(/\/columns$/, ''));
    return {
      lines: [`${name} = vaex.open(${pythonText(file)}, group=${group}).to_pandas_df()`],
      toFrame: [],
    };
  }
  if (layout === GROUP_OF_COLUMNS) {
    return {
      lines: withH5py(
        file,
        table,
        `${name} = ${entries(table, (column) => `${node}[${pythonText(column)}][()]`)}`,
      ),
      toFrame: inNativeOrder(name, table),
    };
  }
  if (!(table instanceof ArrayTable) && layout !== 'PyTables Table') {
    return {
      lines: [
        `# H5Desk decodes this as ${layout}. h5py gives it as it is stored.`,
        `f = h5py.File(${pythonText(file)}, "r")`,
        `data = ${node}`,
      ],
      toFrame: undefined,
    };
  }

  const frame =
    (plane?.columnAxis ?? null) === null
      ? entries(table, (column) => `data${fieldIndex(table, column)}`)
      : 'pd.DataFrame(data)';
  const lines = withH5py(file, table, `data = ${node}${planeIndex(table)}`);
  return { lines, toFrame: [...inNativeOrder('data', table), `${name} = ${frame}`] };
}
