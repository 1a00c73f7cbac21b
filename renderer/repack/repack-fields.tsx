import './repack.css';

import { useState, type ReactNode } from 'react';

import type { DocumentState } from '../../protocol/document';
import { displayName } from '../../protocol/path';
import { bytesText, counted } from '../../protocol/quantities';
import type { CodecTrial, RepackOptions, Usage } from '../../protocol/repack';
import { FaultMessage } from '../alerts/fault-message';
import { Message } from '../alerts/message';
import type { Answers } from '../dialogs/answers';
import { CheckField, Choice, ChoiceField, type Options } from '../dialogs/fields';
import { useReply } from '../engine/use-reply';
import { JobProgress } from '../jobs/job-list';

export const ENDS_HISTORY = 'This ends History: Undo cannot go back past a repack.';

const MOST_DATASETS = 100;
const KEEP = 'keep';

const labelOf = ({ compression }: CodecTrial): string =>
  compression === null ? 'As it is' : compression === 'none' ? 'None' : compression;
const speedText = (speed: number | null): string => (speed === null ? '' : `${bytesText(speed)}/s`);

function leavesOf(usage: Usage): Usage[] {
  return usage.kind === 'group' ? usage.members.flatMap(leavesOf) : usage.stored > 0 ? [usage] : [];
}

function Trials({ trials, fileSize }: { trials: CodecTrial[]; fileSize: number }) {
  const largest = Math.max(...trials.map(({ size }) => size));
  return (
    <table className="trials figures" aria-label="Compression">
      <thead>
        <tr>
          <th>Compression</th>
          <th colSpan={2}>Expected size (now {bytesText(fileSize)})</th>
          <th className="number">Write</th>
          <th className="number">Read</th>
          <th>Read by</th>
        </tr>
      </thead>
      <tbody>
        {trials.map((trial, at) => (
          <tr key={at}>
            <td>
              <label className="check-field">
                <input
                  type="radio"
                  name="compression"
                  value={trial.compression ?? KEEP}
                  defaultChecked={at === 0}
                />
                {labelOf(trial)}
              </label>
            </td>
            <td className="number">{bytesText(trial.size)}</td>
            <td className="share" aria-hidden>
              <span style={{ width: `${(100 * trial.size) / largest}%` }} />
            </td>
            <td className="number">{speedText(trial.writeSpeed)}</td>
            <td className="number">{speedText(trial.readSpeed)}</td>
            <td className="soft">{trial.readers}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Exceptions({ root, trials }: { root: Usage; trials: CodecTrial[] }) {
  const leaves = leavesOf(root)
    .sort((a, b) => b.stored - a.stored)
    .slice(0, MOST_DATASETS);
  const options: Options = [
    ['', 'As above'],
    ...trials.map((trial): Options[number] => [trial.compression ?? KEEP, labelOf(trial)]),
  ];

  return (
    <details className="exceptions">
      <summary>Choose by dataset</summary>
      <ul>
        {leaves.map(({ path, stored, filters }) => (
          <li key={path}>
            <input type="hidden" name="path" value={path} />
            <span className="truncated">{displayName(path)}</span>
            <span className="soft">{[filters, bytesText(stored)].filter(Boolean).join(' · ')}</span>
            <Choice
              name="exception"
              label={`Compression of ${displayName(path)}`}
              options={options}
              other="zstd 19"
            />
          </li>
        ))}
      </ul>
    </details>
  );
}

export function RepackFields({
  state: { id: document, unsaved, readOnly },
}: {
  state: DocumentState;
}): ReactNode {
  const { reply, fault, progress } = useReply('tryCodecs', { document });
  const [isInPlace, setInPlace] = useState(false);
  const saves = unsaved > 0 ? `, and save ${counted(unsaved, 'edit')}` : '';
  const targets: Options = [
    ['other', 'A new file…'],
    ['own', `This file${saves}`],
  ];

  return (
    <div className="repack">
      {reply && <Trials trials={reply.trials} fileSize={reply.usage.fileSize} />}
      {reply && (
        <small className="soft">
          Tried on a sample of this file’s chunks. Speeds are for one core.
        </small>
      )}
      {reply && <Exceptions root={reply.usage.root} trials={reply.trials} />}
      {fault && <FaultMessage fault={fault} document={document} />}
      {!reply && !fault && (
        <p className="trying">
          <JobProgress job={{ title: 'Trying codecs', progress }} />
          Trying codecs on a sample of this file’s chunks…
        </p>
      )}

      <div className="pair">
        <ChoiceField
          name="chunks"
          label="Chunks"
          options={[
            ['', 'As they are'],
            ['auto', 'Automatic, in whole rows'],
          ]}
        />
        <ChoiceField
          name="target"
          label="Write to"
          options={readOnly === null ? targets : targets.slice(0, 1)}
          onChange={(target) => setInPlace(target === 'own')}
        />
      </div>
      <CheckField
        name="indexes"
        label="Keep PyTables indexes, and rebuild those that are out of date"
        isOn
      />
      <CheckField name="verify" label="Check the result against the source" isOn />
      {isInPlace && <Message tone="warning" text={ENDS_HISTORY} />}
    </div>
  );
}

export function optionsIn(answers: Answers): RepackOptions {
  const chunks = answers.text('chunks') === 'auto' ? 'auto' : undefined;
  const storageOf = (choice: string): RepackOptions['storage'] => ({
    chunks,
    compression: choice === KEEP || choice === '' ? undefined : choice,
  });

  const choices = answers.all('exception');
  return {
    storage: storageOf(answers.chosen('compression')),
    exceptions: answers
      .all('path')
      .flatMap((path, at) => (choices[at] ? { path, storage: storageOf(choices[at]) } : [])),
    keepsIndexes: answers.checked('indexes'),
    verifies: answers.checked('verify'),
  };
}
