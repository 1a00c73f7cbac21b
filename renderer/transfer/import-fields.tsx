import './transfer.css';

import { useState, type ReactNode } from 'react';

import type { ImportOptions, ImportPreview, Layout } from '../../protocol/transfer';
import { Message, type Remedy } from '../alerts/message';
import { COMPRESSIONS, LAYOUTS } from '../edits/choices';
import { useReply } from '../engine/use-reply';
import { withoutFlags } from '../text/without-flags';
import type { Change, ImportDraft } from './import-draft';
import { PreviewTable } from './preview-table';
import { Check, Setting } from './setting';
import { SourceSettings } from './source-settings';

/** These change which columns there are, so what was said of the old ones goes. */
const RESHAPING: (keyof ImportOptions)[] = [
  'format',
  'part',
  'encoding',
  'separator',
  'header',
  'elementType',
  'shape',
];
const NO_COLUMNS = {
  types: undefined,
  widths: undefined,
  index: undefined,
  queryable: undefined,
  indexed: undefined,
  split: undefined,
};

function answersTo(problem: string, change: Change): Remedy[] {
  const answer = (label: string, options: ImportOptions): Remedy => ({
    label,
    run: () => change(options),
  });
  if (problem.includes('(--date-format'))
    return [
      answer('Day first', { dateFormat: 'dmy' }),
      answer('Month first', { dateFormat: 'mdy' }),
    ];
  return problem.includes('(--decimal')
    ? [answer('Decimal point', { decimal: '.' }), answer('Decimal comma', { decimal: ',' })]
    : [];
}

interface Props {
  document: string;
  sources: string[];
  initial: ImportDraft;
  /** Why the last try failed. */
  failure: string | undefined;
  onChange: (draft: ImportDraft) => void;
}

export function ImportFields({ document, sources, initial, failure, onChange }: Props): ReactNode {
  const [draft, setDraft] = useState(initial);
  const { path, options } = draft;
  const update = (next: ImportDraft): void => (setDraft(next), onChange(next));
  const change: Change = (more) =>
    update({
      path,
      options: { ...options, ...(RESHAPING.some((key) => key in more) && NO_COLUMNS), ...more },
    });

  // The last preview stays while the next is on its way.
  const { queryable, indexed, widths, compression, ...read } = options;
  const { reply, fault, pending } = useReply('previewImport', {
    document,
    path,
    sources,
    options: read,
  });
  const [preview, setPreview] = useState<ImportPreview>();
  if (
    reply &&
    reply !== preview &&
    !(reply.problem && reply.columns.length === 0 && read.types?.length)
  )
    setPreview(reply);

  const settings = {
    ...preview?.settings,
    ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
  };
  const problem = (draft === initial ? failure : undefined) ?? fault?.message ?? reply?.problem;

  return (
    <div className="import" aria-busy={pending}>
      <div className="settings">
        <Setting
          label="Path"
          value={path}
          onChange={(text = '') => update({ options, path: text })}
        />
        {!options.append && (
          <>
            <Setting
              label="Layout"
              value={settings.layout ?? 'pandas'}
              options={[...LAYOUTS, ['array', 'array']]}
              onChange={(layout) => change({ layout: layout as Layout })}
            />
            <Setting
              label="Compression"
              value={compression ?? 'none'}
              options={COMPRESSIONS}
              onChange={(codec) => change({ compression: codec })}
            />
          </>
        )}
        <div className="checks wide">
          <Check
            label="Append to the table at this path"
            isOn={options.append}
            onChange={(append) => change({ append })}
          />
          {(options.append || Boolean(options.split?.length)) && (
            <Check
              label="Drop rows that are empty in one of several tables"
              isOn={options.dropsEmptyParts}
              onChange={(dropsEmptyParts) => change({ dropsEmptyParts })}
            />
          )}
        </div>
      </div>
      <SourceSettings
        options={options}
        settings={settings}
        parts={preview?.parts ?? []}
        change={change}
      />

      {preview?.columns.length ? (
        <PreviewTable preview={preview} options={options} change={change} />
      ) : (
        <ul className="preview empty" aria-label="Arrays">
          {preview ? preview.arrays.map((text) => <li key={text}>{text}</li>) : <li>Reading…</li>}
        </ul>
      )}

      <div className="notes">
        {problem && (
          <Message tone="error" text={withoutFlags(problem)} actions={answersTo(problem, change)} />
        )}
        {preview?.warnings.map((text) => (
          <Message key={text} tone="info" text={withoutFlags(text)} />
        ))}
      </div>
    </div>
  );
}
