import { Fault } from '../../protocol/fault';
import { displayName, normalPath } from '../../protocol/path';
import type { View } from '../../protocol/view';
import { showForm } from '../dialogs/dialogs';
import { ChoiceField, TextField } from '../dialogs/fields';
import { findDocument, useDocuments } from '../documents/documents';
import { ask } from '../engine/connection';
import { columnsOf } from '../grid/column-names';
import type { Curve } from './plot-state';
import type { SeriesProps } from './series-tools';
import { isPlottable } from './use-series';

/** It goes against its own column of the same name as the plot's X, or else against its own axis. */
async function curveAt(
  document: string,
  path: string,
  name: string | undefined,
  { series, tab }: SeriesProps,
): Promise<Curve> {
  const hints = await ask('plotHints', { document, path, mode: 'auto' });
  const view: View = { path: hints.path, mode: 'auto', plane: hints.plane };
  const [columns, { indexColumns }] = [
    await columnsOf(document, view),
    await ask('describeTable', { document, view }),
  ];
  const named = (wanted: string | null | undefined): number =>
    columns.findIndex((column) => column.name === wanted && isPlottable(column));

  const column =
    name === undefined && named(series.ys[0]) < 0
      ? columns.findIndex((one, at) => at >= indexColumns && isPlottable(one))
      : named(name ?? series.ys[0]);
  if (column < 0)
    throw new Fault(
      name === undefined
        ? 'It has no numbers to plot'
        : `It has no column of numbers named "${name}"`,
    );

  const x =
    named(series.x) >= 0
      ? { view, column: named(series.x) }
      : hints.axes[hints.plane?.rowAxis ?? 0]?.source;
  if (!x && series.x !== null && series.x !== 'index')
    throw new Fault(
      `It has nothing like ${series.xAxis.label} to be plotted against. Choose the row as X first.`,
    );

  const file = document === tab.document ? '' : `${findDocument(document)?.name}:`;
  const label = displayName(
    `${file}${hints.path}${columns.length > 1 ? ` ${columns[column]?.name}` : ''}`,
  );
  const errors =
    hints.errors === undefined ? undefined : { view: { ...view, path: hints.errors }, column };
  return { document, label, y: { view, column }, x, errors };
}

export async function addOverlay(props: SeriesProps): Promise<void> {
  const { tab, hints, state, set } = props;
  const { documents } = useDocuments.getState();
  await showForm({
    title: 'Overlay another dataset',
    action: 'Add',
    content: (
      <>
        <TextField name="path" label="Path" initial={hints.path} />
        <TextField name="column" label="Column" placeholder="the same, or the first" />
        {documents.length > 1 && (
          <ChoiceField
            name="file"
            label="File"
            initial={tab.document}
            options={documents.map(({ id, name }) => [id, name])}
          />
        )}
      </>
    ),
    async submit(answers) {
      const [document, path] = [
        answers.optional('file') ?? tab.document,
        normalPath(answers.required('path', 'a path')),
      ];
      set({
        overlays: [
          ...state.overlays,
          await curveAt(document, path, answers.optional('column'), props),
        ],
      });
    },
  });
}
