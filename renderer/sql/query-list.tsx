import { Trash2, X } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';

import type { Outcome } from '../../protocol/bridge';
import { attempt } from '../alerts/alerts';
import { IconButton } from '../controls/icon-button';
import { choose } from '../dialogs/dialogs';
import { host } from '../host/host';
import type { Tab } from '../tabs/tabs';
import { loadQueries, useKeptQueries } from './kept-queries';
import { queries } from './query';

async function remove(title: string, change: () => Promise<Outcome<void>>): Promise<void> {
  if (await choose({ title, message: 'This cannot be undone.', choices: { remove: 'Delete' } })) {
    await attempt(undefined, () => loadQueries(change()));
  }
}

/** The named queries and the history. A click puts one in the editor, where Undo takes it back. */
export function QueryList({ tab }: { tab: Tab }): ReactNode {
  const { named, history } = useKeptQueries();
  useEffect(() => void attempt(undefined, () => loadQueries()), []);

  const item = (sql: string, name?: string): ReactNode => (
    <li key={name ?? sql}>
      <button
        type="button"
        className="truncated"
        title={sql}
        onClick={() => queries.get(tab.id).setState({ sql, name })}
      >
        {name ?? <code>{sql.replace(/\s+/g, ' ')}</code>}
      </button>
      {name !== undefined && (
        <IconButton
          icon={X}
          label={`Delete ${name}`}
          onClick={() => void remove(`Delete the query ${name}?`, () => host.forgetQuery({ name }))}
        />
      )}
    </li>
  );

  return (
    <div className="query-list">
      <h2 className="heading">Named queries</h2>
      {named.length === 0 && <p className="hint">Name a query to keep it here.</p>}
      <ul aria-label="Named queries">{named.map(({ sql, name }) => item(sql, name))}</ul>

      <h2 className="heading">
        Earlier queries
        {history.length > 0 && (
          <IconButton
            icon={Trash2}
            label="Clear the earlier queries"
            onClick={() => void remove('Delete all earlier queries?', host.clearQueryHistory)}
          />
        )}
      </h2>
      <ul aria-label="Earlier queries">{history.map((sql) => item(sql))}</ul>
    </div>
  );
}
