import type { Edit } from '../../protocol/edit';
import { displayName } from '../../protocol/path';
import { useNews } from '../alerts/alerts';
import { whileEditing } from '../editing/running';
import { ask } from '../engine/connection';
import { runJobIfSlow } from '../jobs/jobs';
import { changeTab, samePlace, useTabs } from '../tabs/tabs';
import { withoutFlags } from '../text/without-flags';

/** `deleteRows` at `/df` is "Delete rows: /df". */
function titleOf(edit: Edit): string {
  const words = edit.op
    .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/^./, (letter) => letter.toUpperCase());
  return 'path' in edit ? `${words}: ${displayName(edit.path)}` : words;
}

/** One step of History. The tab of an edited object is no longer a preview. */
export async function applyEdit(document: string, edit: Edit, result?: string): Promise<void> {
  const tab = useTabs
    .getState()
    .tabs.find((one) => 'path' in edit && samePlace(one, { document, path: edit.path }));
  const applying = runJobIfSlow(titleOf(edit), (options) =>
    ask('edit', { document, edit, result }, options),
  );

  const { steps, position } = (await whileEditing(document, applying)).history;
  const { description, warnings } = steps[position - 1] ?? {};
  if (warnings)
    useNews.setState({ news: { text: `${description}.`, warnings: warnings.map(withoutFlags) } });
  if (tab) changeTab(tab.id, { kept: true });
}
