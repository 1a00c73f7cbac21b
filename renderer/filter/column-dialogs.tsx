/** What can be asked of one column, in the rows that are shown. */

import { Fragment, type CSSProperties, type ReactNode } from 'react';

import { valueText } from '../../protocol/cell';
import { Fault } from '../../protocol/fault';
import { amongText, narrowedText } from '../../protocol/filter-text';
import { displayName } from '../../protocol/path';
import { counted, grouped } from '../../protocol/quantities';
import type { Seek } from '../../protocol/query-requests';
import type { Value } from '../../protocol/value';
import { FaultMessage } from '../alerts/fault-message';
import { showForm } from '../dialogs/dialogs';
import { ChoiceField, TextField, type Options } from '../dialogs/fields';
import { ask } from '../engine/connection';
import { useReply, type Answer } from '../engine/use-reply';
import { focusGrid } from '../grid/grid';
import { valueLook } from '../grid/looks';
import { jumpToRow } from '../grid/movement';
import type { Sheet } from '../grid/sheet';
import { JobProgress } from '../jobs/job-list';
import { runJobIfSlow } from '../jobs/jobs';
import { applyFilter } from './apply-filter';

const SEEKS: Options = [
  ['exact', 'Only this value'],
  ['previous', 'This value, or the one before it'],
  ['next', 'This value, or the one after it'],
  ['nearest', 'The nearest value'],
];

function columnOf({ tab: { document }, view, active: { column } }: Sheet) {
  return { document, view, column };
}

function titled(words: string, { active, table, tableRows }: Sheet): string {
  return `${words} ${displayName(active.header?.name ?? '')}${table.rowCount < tableRows ? `, in ${counted(table.rowCount, 'matching row')}` : ''}`;
}

function Waiting({ answer: { fault, progress } }: { answer: Answer<unknown> }) {
  return fault ? (
    <FaultMessage fault={fault} />
  ) : (
    <JobProgress job={{ title: 'Counting', progress }} />
  );
}

function DistinctValues({ sheet, chosen }: { sheet: Sheet; chosen: Set<Value> }): ReactNode {
  const answer = useReply('distinct', columnOf(sheet));
  if (!answer.reply) return <Waiting answer={answer} />;

  const { total, values } = answer.reply;
  const share = (count: number) =>
    ({ '--share': `${(100 * count) / (values[0]?.count ?? 1)}%` }) as CSSProperties;
  return (
    <>
      <p>
        {counted(total, 'value')}
        {total > values.length &&
          `, of which these are the ${grouped(values.length)} most frequent`}
        . Tick those to keep.
      </p>
      <ul className="distinct-values" aria-label="Values">
        {values.map(({ value, count }, at) => {
          const { text, tone } = valueLook(value, { kind: 'mixed' }, { kind: 'exact' });
          return (
            <li key={at}>
              <label className="check-field" style={share(count)}>
                <input
                  type="checkbox"
                  onChange={({ target }) =>
                    target.checked ? chosen.add(value) : chosen.delete(value)
                  }
                />
                <span className="truncated">
                  {tone === 'blank' ? <i className="soft">{text}</i> : text}
                </span>{' '}
                <span className="soft">{grouped(count)}</span>
              </label>
            </li>
          );
        })}
      </ul>
    </>
  );
}

export async function distinctValues(sheet: Sheet): Promise<void> {
  const chosen = new Set<Value>();
  await showForm({
    title: titled('Distinct values of', sheet),
    action: 'Filter',
    content: <DistinctValues sheet={sheet} chosen={chosen} />,
    submit() {
      if (chosen.size === 0) throw new Fault('Tick at least one value');
      return applyFilter(
        sheet,
        narrowedText(
          sheet.query.getState().where,
          amongText(sheet.active.header?.name ?? '', [...chosen]),
        ),
      );
    },
  });
}

function Statistics({ sheet }: { sheet: Sheet }): ReactNode {
  const answer = useReply('statistics', columnOf(sheet));
  if (!answer.reply) return <Waiting answer={answer} />;

  const { facts, bars } = answer.reply;
  const tallest = Math.max(1, ...bars.map(({ count }) => count));
  return (
    <>
      <ul className="histogram" aria-label="Histogram">
        {bars.map(({ label, count }, at) => (
          <li key={at} title={`${label}: ${grouped(count)}`}>
            <span style={{ height: count === 0 ? 0 : `max(1px, ${(100 * count) / tallest}%)` }} />
          </li>
        ))}
      </ul>
      <div className="histogram-ends" aria-hidden>
        <span className="truncated">{bars[0]?.label}</span>
        <span className="truncated">{bars.length > 1 && bars.at(-1)?.label}</span>
      </div>
      <dl className="facts">
        {facts.map(({ name, value }) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd className="selectable">{displayName(valueText(value))}</dd>
          </Fragment>
        ))}
      </dl>
    </>
  );
}

export async function statistics(sheet: Sheet): Promise<void> {
  await showForm({ title: titled('Statistics of', sheet), content: <Statistics sheet={sheet} /> });
}

export async function goToValue(sheet: Sheet): Promise<void> {
  const { kind = 'text' } = sheet.active.header?.type ?? {};
  const initial = ['integer', 'float', 'time', 'duration'].includes(kind) ? 'nearest' : 'exact';

  // The dialog hands the focus back to where it finds it.
  focusGrid();
  await showForm({
    title: titled('Go to a value of', sheet),
    action: 'Go',
    content: (
      <>
        <TextField name="text" label="Value" />
        <ChoiceField name="seek" label="Go to" options={SEEKS} initial={initial} />
      </>
    ),
    async submit(answers) {
      const params = {
        ...columnOf(sheet),
        text: answers.text('text'),
        seek: answers.text('seek') as Seek,
      };
      const { row } = await runJobIfSlow('Go to a value', (options) =>
        ask('findValue', params, options),
      );
      jumpToRow(sheet, row);
    },
  });
}
