/** Which columns are plotted against which, from the user's choices and the file's hints. */
import type { Column } from '../../protocol/column';
import { displayName } from '../../protocol/path';
import type { PlotAxis, PlotSource } from '../../protocol/plot';
import type { View } from '../../protocol/view';
import { useDocuments } from '../documents/documents';
import { columnAt } from '../grid/column-order';
import { gridStores } from '../grid/grid-state';
import type { KindProps } from './plot-layout';
import type { Curve } from './plot-state';
import { useReplies } from './use-replies';

const MOST_OFFERED = 1000;

export interface Series {
  /** The columns that can be plotted, and the axis that the file gives. */
  names: string[];
  axis: PlotAxis | undefined;
  x: string | null;
  ys: string[];
  errors: string | null;
  /** Those of `ys` first. */
  curves: Curve[];
  xAxis: { label: string; isTime: boolean };
  yAxis: { label: string; isTime: boolean };
}

export function isPlottable({ type, label }: Column): boolean {
  return (
    ['integer', 'float', 'boolean', 'time', 'duration'].includes(type.kind) ||
    label.startsWith('complex')
  );
}

export function labelOf({ name, unit, type }: Column): string {
  const own = type.kind === 'duration' ? 's' : type.kind === 'time' && type.zone ? 'UTC' : unit;
  return displayName(name) + (own ? ` (${own})` : '');
}

export function useSeries({ id, tab, view, table, hints, state }: KindProps): Series | undefined {
  const { document } = tab;
  const all: View = { ...view, selection: undefined };
  // Every plane has the same columns.
  const first = { ...all, plane: view.plane && { ...view.plane, at: view.plane.at.map(() => 0) } };
  const [block] = useReplies('readBlock', [
    {
      document,
      view: first,
      rows: { start: 0, count: 0 },
      columns: { start: 0, count: MOST_OFFERED },
    },
  ]).replies;
  const open = useDocuments(({ documents }) => documents);
  if (!block) return undefined;

  const { columns } = block;
  const names = columns.filter(isPlottable).map(({ name }) => name);
  const known = (name: string | null | undefined): string | undefined =>
    names.find((one) => one === name);
  const columnOf = (name: string): Column =>
    columns.find((column) => column.name === name) as Column;
  const own = (name: string): PlotSource => ({ view, column: columns.indexOf(columnOf(name)) });
  const beside = (path: string | undefined): PlotSource | undefined =>
    path === undefined
      ? undefined
      : { view: { path, mode: 'auto', plane: view.plane }, column: own(ys[0] ?? '').column };

  const index = columns.slice(0, table.indexColumns).map(({ name }) => name);
  const axis = hints.axes[table.plane?.rowAxis ?? 0];
  const usualX = axis?.source ? '' : (index.find(known) ?? null);
  const x = state.x === null || state.x === '' ? state.x : (known(state.x) ?? usualX);

  const { arrangement, selection } = gridStores.get(tab.id, id).getState();
  const active =
    columns[
      arrangement
        ? columnAt(arrangement.order, selection.anchor.position)
        : selection.anchor.position
    ]?.name;
  const values = names.filter(
    (name) => !index.includes(name) && columnOf(name).type.kind !== 'time',
  );
  const chosen = state.ys?.filter(known) ?? [];
  const ys =
    chosen.length > 0
      ? chosen
      : [values.find((name) => name === active) ?? values[0] ?? names[0]].filter(
          (name) => name !== undefined,
        );

  const isArray =
    hints.axes.length > 0 &&
    (table.columnCount === 1 || typeof table.plane?.columnAxis === 'number');
  const nameOf = (name: string): string =>
    !isArray
      ? labelOf(columnOf(name))
      : table.columnCount === 1
        ? hints.label
        : `${hints.label} [${name}]`;
  const xSource = x === null ? undefined : x === '' ? axis?.source : own(x);
  const errors =
    state.errors === null
      ? null
      : (known(state.errors) ?? (hints.errors === undefined ? null : ''));

  const curves: Curve[] = ys.map((name, at) => ({
    document,
    label: nameOf(name),
    y: own(name),
    x: xSource,
    errors:
      at > 0 || errors === null ? undefined : errors === '' ? beside(hints.errors) : own(errors),
  }));
  for (const { path, label, errors: theirs } of view.selection || ys.length === 0
    ? []
    : hints.auxiliary)
    curves.push({
      document,
      label,
      y: beside(path) as PlotSource,
      x: xSource,
      errors: errors === null ? undefined : beside(theirs),
    });
  for (const curve of state.overlays)
    if (open.some((one) => one.id === curve.document))
      curves.push({ ...curve, x: xSource && curve.x });

  const isTime = (name: string | undefined): boolean =>
    name !== undefined && columnOf(name).type.kind === 'time';
  return {
    ...{ names, axis, x, ys, errors, curves },
    xAxis: x
      ? { label: nameOf(x), isTime: isTime(x) }
      : x === ''
        ? { label: axis?.label ?? '', isTime: axis?.isTime ?? false }
        : { label: axis?.source ? 'row' : (axis?.label ?? 'row'), isTime: false },
    yAxis: {
      label: isArray ? hints.label : ys.length === 1 ? nameOf(ys[0] ?? '') : 'value',
      isTime: isTime(ys[0]),
    },
  };
}
