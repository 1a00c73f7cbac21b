import './edits.css';

import { ArrowDown, ArrowUp } from 'lucide-react';
import { useState } from 'react';

import type { Column } from '../../protocol/column';
import { displayName } from '../../protocol/path';
import { IconButton } from '../controls/icon-button';
import { prompt, showForm } from '../dialogs/dialogs';
import { ChoiceField, TextField } from '../dialogs/fields';
import { columnNames } from '../grid/column-names';
import { positionOf } from '../grid/column-order';
import type { Sheet } from '../grid/sheet';
import { wholeNumber } from '../text/whole-number';
import { applyEdit } from './apply-edit';
import { COLUMN_TYPES, EXPRESSION_HINT, OTHER_COLUMN_TYPE } from './choices';
import { askNewName } from './rename-dialog';

const MAX_WIDTH = 1_000_000;

export function hasNamedColumns({ view, table }: Sheet): boolean {
  return view.mode === 'auto' && !table.axes;
}

/** The grid holds these by position, which now means another column. */
function forgetDisplay({ store }: Sheet): void {
  store.setState({ arrangement: undefined, widths: new Map(), formats: [] });
}

export async function addColumn({
  tab: { document, path },
  table,
  store,
  selection,
}: Sheet): Promise<void> {
  await showForm({
    title: `Add a column to ${displayName(path)}`,
    action: 'Add',
    document,
    content: (
      <>
        <TextField name="name" label="Name" />
        <TextField
          name="expression"
          label="Constant or expression"
          placeholder="Empty"
          hint={EXPRESSION_HINT}
        />
        <ChoiceField
          name="type"
          label="Type"
          options={[['', 'Automatic'], ...COLUMN_TYPES]}
          other={OTHER_COLUMN_TYPE}
        />
      </>
    ),
    async submit(answers) {
      const name = answers.required('name', 'the column a name');
      await applyEdit(document, {
        op: 'addColumn',
        path,
        name,
        expression: answers.optional('expression'),
        type: answers.optional('type'),
      });

      const spot = { ...selection.anchor, position: table.columnCount };
      store.setState({ selection: { anchor: spot, head: spot }, follow: 'anchor' });
    },
  });
}

export function renameColumn({ tab: { document, path } }: Sheet, { name }: Column): Promise<void> {
  return askNewName(document, `column ${name}`, name, (to) => ({
    op: 'renameColumn',
    path,
    column: name,
    to,
  }));
}

export async function retypeColumn(
  { tab: { document, path } }: Sheet,
  { name, label }: Column,
): Promise<void> {
  await showForm({
    title: `Change the type of column ${displayName(name)}`,
    action: 'Change',
    document,
    content: (
      <ChoiceField
        name="type"
        label={`From ${label} to`}
        options={COLUMN_TYPES}
        other={OTHER_COLUMN_TYPE}
        hint="A value that does not fit stops the change."
      />
    ),
    submit: (answers) =>
      applyEdit(document, {
        op: 'retypeColumn',
        path,
        column: name,
        type: answers.text('type').trim(),
      }),
  });
}

export function widenColumn(
  { tab: { document, path } }: Sheet,
  { name, label }: Column,
): Promise<void> {
  return prompt({
    title: `Widen column ${displayName(name)}`,
    label: 'Width in bytes',
    hint: `It is ${label} now.`,
    action: 'Widen',
    document,
    submit: (text) =>
      applyEdit(document, {
        op: 'widenColumn',
        path,
        column: name,
        width: wholeNumber(text, 1, MAX_WIDTH),
      }),
  });
}

export async function dropColumn(sheet: Sheet, { name }: Column): Promise<void> {
  const { document, path } = sheet.tab;
  await applyEdit(document, { op: 'dropColumn', path, column: name });
  forgetDisplay(sheet);
}

function OrderField({ initial }: { initial: string[] }) {
  const [names, setNames] = useState(initial);
  const [chosen, setChosen] = useState(0);

  function move(step: number): void {
    const to = chosen + step;
    if (to < 0 || to >= names.length) return;
    setNames(names.toSpliced(chosen, 1).toSpliced(to, 0, ...names.slice(chosen, chosen + 1)));
    setChosen(to);
  }

  return (
    <div className="order-field">
      <select
        className="field"
        size={10}
        aria-label="Columns"
        value={chosen}
        onChange={({ target }) => setChosen(Number(target.value))}
      >
        {names.map((name, at) => (
          <option key={at} value={at}>
            {displayName(name)}
          </option>
        ))}
      </select>
      <div>
        <IconButton icon={ArrowUp} label="Move up" onClick={() => move(-1)} />
        <IconButton icon={ArrowDown} label="Move down" onClick={() => move(1)} />
      </div>
      {names.map((name, at) => (
        <input key={at} type="hidden" name="column" value={name} />
      ))}
    </div>
  );
}

/** It starts from the order on screen, so dragging the headers is the quick way. */
export async function reorderColumns(sheet: Sheet): Promise<void> {
  const {
    tab: { document, path },
    table,
    order,
  } = sheet;
  const shown = (await columnNames(sheet))
    .map((name, column) => ({
      name,
      position: positionOf(order, column) ?? table.columnCount + column,
    }))
    .slice(table.indexColumns)
    .toSorted((a, b) => a.position - b.position);

  await showForm({
    title: `Reorder the columns of ${displayName(path)}`,
    action: 'Reorder',
    document,
    content: <OrderField initial={shown.map(({ name }) => name)} />,
    async submit(answers) {
      await applyEdit(document, { op: 'reorderColumns', path, columns: answers.all('column') });
      forgetDisplay(sheet);
    },
  });
}
