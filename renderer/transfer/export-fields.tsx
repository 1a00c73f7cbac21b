import './transfer.css';

import { useState, type ReactNode } from 'react';

import { displayName } from '../../protocol/path';
import { COMPRESSIONS, EXPORT_FORMATS, FORMATS, type ExportFormat } from '../../protocol/transfer';
import { CheckField, ChoiceField, TextField, type Options } from '../dialogs/fields';
import { LAYOUTS } from '../edits/choices';

export type Scope = 'shown' | 'selection' | 'whole';

const HDF5_LAYOUTS: Options = [['', 'as suits the data'], ...LAYOUTS, ['array', 'array']];
const BYTE_ORDERS: Options = [
  ['', 'as it is'],
  ['little', 'little-endian'],
  ['big', 'big-endian'],
];

interface Props {
  scopes: [Scope, string][];
  columns: { position: number; name: string }[];
  name: string;
}

export function ExportFields({ scopes, columns, name }: Props): ReactNode {
  const [format, setFormat] = useState<ExportFormat>('csv');
  const [scope, setScope] = useState<Scope>('shown');
  const codecs: string[] = COMPRESSIONS[format];
  const joins = format === 'hdf5' || format === 'sqlite';

  return (
    <>
      <ChoiceField
        name="format"
        label="Format"
        options={EXPORT_FORMATS.map((one) => [one, FORMATS[one].name])}
        onChange={(one) => setFormat(one as ExportFormat)}
      />
      <ChoiceField
        name="scope"
        label="What"
        options={scopes}
        hint="A filter or a sort of the grid applies to the export too."
        onChange={(one) => setScope(one as Scope)}
      />
      {scope === 'shown' && columns.length > 0 && (
        <fieldset className="export-columns">
          <legend>Columns</legend>
          {columns.map((column) => (
            <CheckField
              key={column.position}
              name={`column${column.position}`}
              label={displayName(column.name)}
              isOn
            />
          ))}
        </fieldset>
      )}

      <div className="pair export-options">
        {(joins || format === 'xlsx') && (
          <TextField
            name="name"
            label={format === 'xlsx' ? 'Sheet' : 'Table'}
            initial={name}
            hint={joins ? 'A file that exists is added to.' : undefined}
          />
        )}
        {format === 'hdf5' && <ChoiceField name="layout" label="Layout" options={HDF5_LAYOUTS} />}
        {codecs.length > 0 && (
          <ChoiceField
            key={format}
            name="compression"
            label="Compression"
            options={codecs.map((codec) => [codec, codec])}
          />
        )}
        {(format === 'hdf5' || format === 'npy') && (
          <ChoiceField name="byteOrder" label="Byte order" options={BYTE_ORDERS} />
        )}
      </div>

      <CheckField name="shuffle" label="Shuffle the rows" />
      {(format === 'csv' || format === 'tsv') && (
        <CheckField name="safe" label="Safe for spreadsheets: text never runs as a formula" isOn />
      )}
    </>
  );
}
