import { Fault } from '../../protocol/fault';
import { displayName } from '../../protocol/path';
import type { Params } from '../../protocol/requests';
import { NUMERAL } from '../../protocol/value';
import { onDocument } from '../commands/handler';
import type { Answers } from '../dialogs/answers';
import { showForm } from '../dialogs/dialogs';
import { ChoiceField, TextField, type Options } from '../dialogs/fields';
import { useDocuments } from '../documents/documents';
import { afterDraft } from '../editing/draft';
import { ask } from '../engine/connection';
import { host } from '../host/host';
import { openObject } from '../tabs/navigation';
import { TabStores } from '../tabs/tab-stores';
import { activeTab, objectTab, TOOLS } from '../tabs/tabs';

export const comparisons = new TabStores<{ params?: Params<'compare'> }>(() => ({}));

const SAVED = 'saved ';
let lastNumber = 0;

function openComparison(params: Params<'compare'>): void {
  afterDraft(() => {
    openObject({ document: params.document, path: `${TOOLS.compare} ${++lastNumber}` });
    comparisons.get(activeTab()?.id ?? -1).setState({ params });
  });
}

function amount(answers: Answers, name: string): number | undefined {
  const text = answers.optional(name);
  if (text === undefined || (NUMERAL.test(text) && Number(text) >= 0))
    return text === undefined ? text : Number(text);
  throw new Fault(`A tolerance is a number such as 0.001 or 1e-9, and not "${text}"`);
}

function Sides({ document, path }: { document: string; path: string }) {
  const { documents } = useDocuments();
  const files = documents.map(({ id, name }): Options[number] => [id, name]);
  const saved = documents.flatMap(({ id, name, unsaved }): Options =>
    unsaved > 0 ? [[SAVED + id, `${name}, as saved`]] : [],
  );
  const other = documents.findLast(({ id }) => id !== document)?.id ?? document;

  return (
    <>
      <div className="pair">
        <ChoiceField name="a" label="File A" options={[...files, ...saved]} initial={document} />
        <ChoiceField key={other} name="b" label="File B" options={files} initial={other} />
        <TextField name="pathA" label="Object in A" initial={displayName(path)} />
        <TextField name="pathB" label="Object in B" initial={displayName(path)} />
        <TextField name="absolute" label="Tolerance" placeholder="Exact" />
        <TextField name="relative" label="Relative tolerance" placeholder="Exact" />
      </div>
      <p>
        <button type="button" className="link" onClick={() => void host.chooseFiles()}>
          Open another file…
        </button>
      </p>
    </>
  );
}

async function compare(document: string): Promise<void> {
  const tab = objectTab();
  await showForm({
    title: 'Compare',
    action: 'Compare',
    content: <Sides document={document} path={tab?.document === document ? tab.path : '/'} />,
    async submit(answers) {
      const [absolute, relative] = [amount(answers, 'absolute'), amount(answers, 'relative')];
      const saved = answers.text('a').startsWith(SAVED);
      const a = {
        document: answers.text('a').replace(SAVED, ''),
        path: answers.optional('pathA') ?? '/',
      };
      const other = { document: answers.text('b'), path: answers.optional('pathB') ?? '/' };
      for (const place of saved ? [other] : [a, other]) await ask('describe', place);

      const isExact = absolute === undefined && relative === undefined;
      openComparison({
        ...a,
        saved,
        other,
        tolerance: isExact ? undefined : { absolute: absolute ?? 0, relative: relative ?? 0 },
      });
    },
  });
}

export const compareCommands = {
  compare: onDocument(compare),
  compareSaved: onDocument(
    (document) =>
      openComparison({ document, path: '/', saved: true, other: { document, path: '/' } }),
    ({ unsaved }) => unsaved > 0,
  ),
};
