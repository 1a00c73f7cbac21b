import type { ReactNode } from 'react';

import { valueText } from '../../protocol/cell';
import { displayName } from '../../protocol/path';
import { MOST_QUERYABLE, type ImportOptions, type ImportPreview } from '../../protocol/transfer';
import type { Options } from '../dialogs/fields';
import { COLUMN_TYPES } from '../edits/choices';
import { splitWith, toggled, type Change } from './import-draft';
import { Check, Entry, Select } from './setting';

const TYPES: Options = [
  ...COLUMN_TYPES,
  ['datetime64[ns, UTC]', 'time, UTC'],
  ['category', 'category'],
];
const LONGEST_TEXT = 60;

type Column = ImportPreview['columns'][number];

interface Props {
  preview: ImportPreview;
  options: ImportOptions;
  change: Change;
}

/** The first rows, under a row of controls for each thing that can be said of a column. */
export function PreviewTable({
  preview: { columns, rows, settings },
  options,
  change,
}: Props): ReactNode {
  const { types = [], widths = [], split = [], append } = options;
  const layout = append ? undefined : (options.layout ?? 'pandas');
  const others = <Item extends { column: string }>(list: Item[], name: string): Item[] =>
    list.filter(({ column }) => column !== name);

  const controls = (label: string, control: (column: Column, label: string) => ReactNode) => (
    <tr>
      <th scope="row">{label}</th>
      {columns.map((column) => (
        <td key={column.name}>{control(column, `${label}: ${column.name}`)}</td>
      ))}
    </tr>
  );
  const flags = (label: string, key: 'index' | 'queryable' | 'indexed', now: string[]) =>
    controls(label, ({ name, type }, own) => {
      // pandas stores text so that it can always be queried.
      const isFixed = key === 'queryable' && (type === 'text' || type === 'category');
      return isFixed ? (
        <span className="soft">always</span>
      ) : (
        <Check
          isBare
          label={own}
          isOn={now.includes(name)}
          onChange={(isOn) => change({ [key]: toggled(now, name, isOn) })}
        />
      );
    });

  return (
    <div className="preview" tabIndex={0} role="group" aria-label="Preview">
      <table>
        <thead>
          <tr>
            <td />
            {columns.map(({ name }) => (
              <th key={name} scope="col">
                {displayName(name)}
              </th>
            ))}
          </tr>
          {controls('Type', ({ name, type }, label) => (
            <Select
              label={label}
              value={types.find(({ column }) => column === name)?.type ?? type}
              options={[['', 'detect'], ...TYPES]}
              onChange={(chosen) =>
                change({
                  types: [
                    ...others(types, name),
                    ...(chosen ? [{ column: name, type: chosen }] : []),
                  ],
                })
              }
            />
          ))}
          {layout?.startsWith('pandas') &&
            flags('Index', 'index', options.index ?? settings.index ?? [])}
          {layout === 'pandas' &&
            flags(
              'Queryable',
              'queryable',
              options.queryable ??
                (columns.length > MOST_QUERYABLE ? [] : columns.map(({ name }) => name)),
            )}
          {layout === 'pandas' && flags('Indexed', 'indexed', options.indexed ?? [])}
          {(layout === 'pandas' || layout === 'compound') &&
            controls('Text width', ({ name, type }, label) =>
              type !== 'text' ? null : (
                <Entry
                  label={label}
                  value={widths.find(({ column }) => column === name)?.width.toString()}
                  pattern="[1-9]\d{0,6}"
                  placeholder="longest"
                  onChange={(width) =>
                    change({
                      widths: [
                        ...others(widths, name),
                        ...(width ? [{ column: name, width: Number(width) }] : []),
                      ],
                    })
                  }
                />
              ),
            )}
          {layout &&
            layout !== 'array' &&
            controls('Other table', ({ name }, label) => (
              <Entry
                label={label}
                value={split.find((part) => part.columns.includes(name))?.path}
                placeholder="–"
                suggestions={split.map(({ path }) => path)}
                onChange={(path) => change({ split: splitWith(options, name, path) })}
              />
            ))}
        </thead>
        <tbody className="selectable">
          {rows.map((row, number) => (
            <tr key={number}>
              <th scope="row">{number}</th>
              {row.map((value, at) => (
                <td
                  key={at}
                  className={
                    value === null
                      ? 'gap'
                      : typeof value === 'number' || typeof value === 'bigint'
                        ? 'number'
                        : undefined
                  }
                >
                  {value === null
                    ? 'missing'
                    : displayName(valueText(value).slice(0, LONGEST_TEXT)).replace(
                        /^(\d{4}-.{14})\.0+(?!\d)/,
                        '$1',
                      )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
