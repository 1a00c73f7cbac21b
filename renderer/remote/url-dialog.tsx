import './remote.css';

import { useRef, useState, type ReactNode } from 'react';
import { create } from 'zustand';

import { isFolderAddress, nameIn } from '../../protocol/address';
import { DOWNLOAD } from '../../protocol/bridge';
import { Fault } from '../../protocol/fault';
import { useNews } from '../alerts/alerts';
import { Message } from '../alerts/message';
import { Answers } from '../dialogs/answers';
import { CheckField, TextField } from '../dialogs/fields';
import { Modal } from '../dialogs/modal';
import { host, resultOf } from '../host/host';
import { runHostJob } from '../jobs/host-jobs';
import { JobProgress } from '../jobs/job-list';
import { useJobs } from '../jobs/jobs';
import { FolderList, type Browsed } from './folder-list';
import { Locations, setLocation } from './locations';

const NO_KEY_STORE = 'This computer has no key store, so the secret is forgotten when H5Desk ends.';

export const useUrlDialog = create(() => ({ isOpen: false }));

function close(): void {
  useUrlDialog.setState({ isOpen: false });
}

function Options() {
  return (
    <details>
      <summary>Credentials, endpoint and name</summary>
      <div className="remote-options">
        <TextField
          name="endpoint"
          label="Endpoint"
          placeholder="of HSDS, or a store such as MinIO"
        />
        <TextField name="region" label="Region" />
        <TextField name="profile" label="Profile" />
        <TextField name="name" label="Remember as" placeholder="a name for this location" />
        <TextField name="user" label="User or access key" />
        <TextField name="password" label="Password or secret" isSecret />
        <CheckField name="anon" label="Anonymous access" />
        <CheckField name="metadata" label="Use this cloud machine’s credentials" />
      </div>
    </details>
  );
}

async function admitted(text: string, answers: Answers): Promise<string> {
  const [endpoint, region, profile, user, name] = [
    'endpoint',
    'region',
    'profile',
    'user',
    'name',
  ].map((key) => answers.optional(key));
  const options = {
    endpoint,
    region,
    profile,
    anon: String(answers.checked('anon')),
    metadata: String(answers.checked('metadata')),
  };
  const url = await resultOf(
    host.admitUrl({ text, options, user, password: answers.text('password') }),
  );
  if (name && !(await setLocation(name, url)))
    useNews.setState({ news: { text: `Remembered ${name}.`, warnings: [NO_KEY_STORE] } });
  return url;
}

function UrlForm() {
  const [text, setText] = useState('');
  const [folder, setFolder] = useState<Browsed>();
  const [ticked, setTicked] = useState<string[]>([]);
  const [fault, setFault] = useState<Fault>();
  const [isBusy, setBusy] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  const job = useJobs(({ jobs }) =>
    jobs.find(({ outcome, title }) => !outcome && title.startsWith('Download')),
  );

  function run(work: () => Promise<unknown>): void {
    if (isBusy) return;
    setBusy(true);
    setFault(undefined);
    void work()
      .catch((error: unknown) => setFault(Fault.from(error)))
      .finally(() => setBusy(false));
  }

  async function go(url: string): Promise<void> {
    setText(url);
    if (!isFolderAddress(url)) return resultOf(host.openUrls([url])).then(close);
    setFolder({ url, ...(await resultOf(host.listPlace({ url }))) });
    setTicked([]);
  }

  async function submit(): Promise<void> {
    if (ticked.length > 0) return resultOf(host.openUrls(ticked)).then(close);
    await go(await admitted(text.trim(), new Answers(form.current as HTMLFormElement)));
  }

  async function showMore({ url, next, entries }: Browsed): Promise<void> {
    const page = await resultOf(host.listPlace({ url, next }));
    setFolder({ url, next: page.next, entries: [...entries, ...page.entries] });
  }

  const download = (): void =>
    run(() =>
      runHostJob(DOWNLOAD, `Download ${nameIn(text)}`, host.download({ url: text })).then(close),
    );
  const cancel = (): void => (void host.cancelJob({ document: DOWNLOAD }), close());
  return (
    <Modal title="Open URL" className="remote" onCancel={cancel}>
      <form
        ref={form}
        aria-busy={isBusy}
        onSubmit={(event) => (event.preventDefault(), run(submit))}
      >
        <div className="labelled">
          <input
            className="field"
            aria-label="Address"
            placeholder="https://…, s3://bucket/, gs://bucket/file.h5 or hdf5://home/"
            value={text}
            onChange={({ target }) => (setText(target.value), setTicked([]))}
          />
          <small>
            An address that ends in / is listed. One with * opens all that match as one.
          </small>
        </div>
        <Options />
        {folder ? (
          <FolderList
            {...{ folder, ticked }}
            onTick={setTicked}
            onGo={(url) => run(() => go(url))}
            onMore={() => run(() => showMore(folder))}
          />
        ) : (
          <Locations onGo={(url) => run(() => go(url))} />
        )}
        {fault && (
          <Message
            tone="error"
            text={fault.message}
            actions={fault.code === 'noRanges' ? [{ label: 'Download…', run: download }] : []}
          />
        )}
        {job && <JobProgress job={job} />}
        <footer>
          <button type="submit" className="button primary">
            {isBusy ? 'Waiting…' : ticked.length > 1 ? `Open ${ticked.length} as One` : 'Open'}
          </button>
          <button type="button" className="button" onClick={cancel}>
            Cancel
          </button>
        </footer>
      </form>
    </Modal>
  );
}

export function UrlDialog(): ReactNode {
  return useUrlDialog(({ isOpen }) => isOpen) && <UrlForm />;
}
