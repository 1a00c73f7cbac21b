import type { TableLayout } from '../../protocol/edit';
import { Fault } from '../../protocol/fault';
import { normalPath } from '../../protocol/path';
import { counted } from '../../protocol/quantities';
import { quotedName } from '../../protocol/sql-text';
import { onDocument, type Handler } from '../commands/handler';
import { choose, prompt, showForm } from '../dialogs/dialogs';
import { ChoiceField, TextField } from '../dialogs/fields';
import { useDocuments } from '../documents/documents';
import { refuseEditing } from '../editing/refusal';
import { applyEdit } from '../edits/apply-edit';
import { LAYOUTS } from '../edits/choices';
import { shownRows } from '../filter/shown-rows';
import { host } from '../host/host';
import { openObject } from '../tabs/navigation';
import { objectTab, type Tab } from '../tabs/tabs';
import { loadQueries, useKeptQueries } from './kept-queries';
import {
  openQuery,
  queries,
  runQuery,
  useShownQuery,
  type QueryResult,
  type QueryState,
} from './query';

type Shown = QueryState & { tab: Tab };

function onQuery(run: (shown: Shown) => unknown, applies: (shown: Shown) => boolean): Handler {
  return () => {
    const { shown } = useShownQuery.getState();
    return shown && applies(shown) ? { run: () => run(shown) } : undefined;
  };
}

/** It begins with the table that is in front. */
function newQuery(document: string): void {
  const view = objectTab() && shownRows()?.view;
  const name = view && [view.path, ...(view.with ?? [])].join(' + ');
  openQuery(document, name ? `SELECT *\nFROM ${quotedName(name)}\nLIMIT 1000` : '');
}

function nameQuery({ tab, sql, name: initial }: Shown): Promise<void> {
  return prompt({
    title: 'Name the query',
    label: 'Name',
    initial,
    action: 'Keep',
    async submit(text) {
      const name = text.trim();
      if (name === '') throw new Fault('Give a name');

      await loadQueries();
      const isTaken =
        name !== initial && useKeptQueries.getState().named.some((other) => other.name === name);
      const question = {
        title: `Replace the query ${name}?`,
        message: 'Another query has this name.',
        choices: { replace: 'Replace' },
      };
      if (isTaken && !(await choose(question))) return;

      await loadQueries(host.nameQuery({ name, sql }));
      queries.get(tab.id).setState({ name });
    },
  });
}

async function saveResult({ id, document: own, sql, rowCount }: QueryResult): Promise<void> {
  const { documents } = useDocuments.getState();
  await showForm({
    title: `Save ${counted(rowCount, 'row')} as a table`,
    action: 'Add Table',
    content: (
      <>
        <TextField
          name="path"
          label="Path"
          initial="/result"
          hint="It is an edit: Undo takes it back, and Save writes it."
        />
        <ChoiceField name="layout" label="Layout" options={LAYOUTS} />
        {documents.length > 1 && (
          <ChoiceField
            name="file"
            label="File"
            initial={own}
            options={documents.map((one) => [one.id, one.name])}
          />
        )}
      </>
    ),
    async submit(answers) {
      const [document, path] = [
        answers.optional('file') ?? own,
        normalPath(answers.required('path', 'a path')),
      ];
      if (refuseEditing(document)) return;

      await applyEdit(
        document,
        { op: 'saveQuery', path, sql, layout: answers.text('layout') as TableLayout },
        id,
      );
      openObject({ document, path }, { keep: true });
    },
  });
}

const hasText = ({ sql }: Shown): boolean => sql.trim() !== '';

export const sqlCommands = {
  newQuery: onDocument(newQuery),
  runQuery: onQuery(({ tab }) => runQuery(tab), hasText),
  cancelQuery: onQuery(
    ({ running }) => running?.controller.abort(),
    ({ running }) => running !== undefined,
  ),
  nameQuery: onQuery(nameQuery, hasText),
  saveResult: onQuery(
    ({ result }) => result && saveResult(result),
    ({ result }) => result !== undefined,
  ),
};
