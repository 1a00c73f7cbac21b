import { isUrl, parseAddress } from '../../protocol/address';
import { Fault } from '../../protocol/fault';
import { normalPath } from '../../protocol/path';
import { bytesText } from '../../protocol/quantities';
import { always, onDocument, type Handler } from '../commands/handler';
import { prompt, showForm } from '../dialogs/dialogs';
import { CheckField, TextField } from '../dialogs/fields';
import { findDocument } from '../documents/documents';
import { saveAs } from '../documents/saving';
import { host, resultOf } from '../host/host';
import { runHostJob } from '../jobs/host-jobs';
import { useUrlDialog } from './url-dialog';

export function bucketAddress(text: string): string {
  if (!isUrl(text) || !['s3', 'gs'].includes(parseAddress(text).scheme))
    throw new Fault('Give an address that starts with s3:// or gs://');
  return text;
}

async function saveToUrl(document: string): Promise<void> {
  const { file = '', name = '' } = findDocument(document) ?? {};
  let url: string | undefined;
  await prompt({
    title: 'Save to a bucket',
    label: 'Address',
    hint: 'It takes the options of any address, such as ?profile=lab',
    initial: /^(s3|gs):/.test(file) ? file : `s3://bucket/${name}`,
    action: 'Save…',
    submit: (text) => (url = bucketAddress(text.trim())),
  });
  if (url !== undefined) await saveAs(document, url);
}

async function makeMaster(document: string): Promise<void> {
  let virtual: string | undefined;
  const outcome = await showForm({
    title: 'Make a master file',
    action: 'Make…',
    content: (
      <TextField
        name="virtual"
        label="Dataset to stack"
        placeholder="none"
        hint="With a path, it gets a virtual dataset with the rows of all files. Without one, an external link to each file."
      />
    ),
    submit: (answers) =>
      (virtual = answers.optional('virtual') && normalPath(answers.text('virtual'))),
  });
  if (outcome)
    await runHostJob(document, 'Make a master file', host.makeMaster({ document, virtual }));
}

async function showCache(): Promise<void> {
  const { size, limit, folder, objects } = await resultOf(host.manageCache({}));
  await showForm({
    title: 'Cache of remote files',
    action: 'Apply',
    content: (
      <>
        <p className="selectable">
          {bytesText(size)} in {folder}
        </p>
        {objects.length > 0 && (
          <ul className="remote-list" aria-label="Cached files" tabIndex={0}>
            {objects.map(({ url, size: own }, at) => (
              <li key={at}>
                <span className="truncated" title={url}>
                  {url}
                </span>
                <span className="soft">{bytesText(own)}</span>
              </li>
            ))}
          </ul>
        )}
        <TextField name="limit" label="Limit in GB" initial={String(limit / 1e9)} />
        <CheckField name="clear" label="Clear it now" />
      </>
    ),
    async submit(answers) {
      const wanted = Math.round(1e9 * Number(answers.required('limit', 'a limit')));
      if (!Number.isSafeInteger(wanted) || wanted < 0)
        throw new Fault('The limit must be a number, 0 or more');
      await resultOf(host.manageCache({ limit: wanted, clear: answers.checked('clear') }));
    },
  });
}

export const remoteCommands = {
  openUrl: always(() => useUrlDialog.setState({ isOpen: true })),
  openMany: always(() => resultOf(host.chooseMany())),
  remoteCache: always(showCache),
  saveToUrl: onDocument(saveToUrl, ({ readOnly }) => readOnly === null),
  makeMaster: onDocument(
    makeMaster,
    ({ fileCount, file }) => fileCount !== undefined && !isUrl(file),
  ),
} satisfies Record<string, Handler>;
