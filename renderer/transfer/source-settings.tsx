import type { ReactNode } from 'react';

import { FORMATS, IMPORT_FORMATS, type ImportOptions } from '../../protocol/transfer';
import type { Options } from '../dialogs/fields';
import type { Change } from './import-draft';
import { Check, Setting } from './setting';

const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'macintosh',
  'shift_jis',
  'gbk',
  'big5',
  'euc-kr',
];
const SEPARATORS: Options = [
  [',', 'comma'],
  [';', 'semicolon'],
  ['\t', 'tab'],
  ['|', 'bar'],
  [' ', 'spaces'],
  [':', 'colon'],
];
const DECIMALS: Options = [
  ['', 'detect'],
  ['.', 'point: 1.5'],
  [',', 'comma: 1,5'],
];
const ELEMENTS = ['float32', 'float64', 'uint8', 'int16', 'uint16', 'int32', 'id:int32,x:float64'];
const NUMBER = '\\d{1,15}';

interface Props {
  /** As chosen, and with what was detected filled in. */
  options: ImportOptions;
  settings: ImportOptions;
  parts: string[];
  change: Change;
}

/** The fields for the source's format. */
export function SourceSettings({ options, settings, parts, change }: Props): ReactNode {
  const { format = 'csv' } = settings;
  const isDelimited = format === 'csv' || format === 'tsv';
  const hasHeader = isDelimited || format === 'xlsx';
  const isLoose = hasHeader || format.startsWith('json') || format === 'sqlite';

  const text = (key: keyof ImportOptions, from = options) => ({
    value: from[key] as string | undefined,
    onChange: (value: string | undefined) => change({ [key]: value }),
  });
  const number = (key: 'header' | 'lastLine' | 'offset' | 'recordMarker') => ({
    value: options[key]?.toString(),
    onChange: (value: string | undefined) => change({ [key]: value && Number(value) }),
  });

  return (
    <div className="settings">
      <Setting
        label="Format"
        {...text('format', settings)}
        options={IMPORT_FORMATS.map((one) => [one, FORMATS[one].name])}
      />
      {parts.length > 1 && (
        <Setting
          label={format === 'xlsx' ? 'Sheet' : 'Part'}
          {...text('part', settings)}
          options={[
            ...(format === 'npz' ? ([['', 'all']] as Options) : []),
            ...parts.map((part): Options[number] => [part, part]),
          ]}
        />
      )}
      {(isDelimited || format.startsWith('json')) && (
        <Setting
          label="Encoding"
          {...text('encoding')}
          placeholder={settings.encoding}
          suggestions={ENCODINGS}
        />
      )}
      {isDelimited && (
        <Setting label="Separator" {...text('separator', settings)} options={SEPARATORS} />
      )}
      {hasHeader && (
        <>
          <Setting label="Decimal mark" {...text('decimal', settings)} options={DECIMALS} />
          <Setting
            label="Header row (0: none)"
            {...number('header')}
            pattern={NUMBER}
            placeholder={settings.header?.toString()}
          />
          <Setting
            label="Last row"
            {...number('lastLine')}
            pattern="[1-9]\d{0,14}"
            placeholder="the end"
          />
        </>
      )}
      {isLoose && (
        <>
          <Setting
            label="Date format"
            {...text('dateFormat')}
            placeholder="detect"
            suggestions={['dmy', 'mdy', '%d.%m.%Y', '%Y%m%d']}
          />
          <Setting
            label="Words for missing"
            value={options.missing?.join(', ')}
            placeholder="NA, null, NaN, …"
            onChange={(words) =>
              change({
                missing: words
                  ?.split(',')
                  .map((word) => word.trim())
                  .filter(Boolean),
              })
            }
          />
        </>
      )}
      {format === 'binary' && (
        <>
          <Setting
            label="Element type"
            {...text('elementType')}
            placeholder="float32"
            suggestions={ELEMENTS}
          />
          <Setting
            label="Shape (-1: the rest)"
            value={options.shape?.join(', ')}
            pattern="(-1|\d{1,15})( *[,x×] *(-1|\d{1,15})){0,31}"
            placeholder="-1"
            onChange={(sides) => change({ shape: sides?.split(/[,x×]/).map(Number) })}
          />
          <Setting
            label="Order"
            {...text('order')}
            options={[
              ['', 'C: last axis fastest'],
              ['F', 'Fortran: first axis fastest'],
            ]}
          />
          <Setting
            label="Byte order"
            {...text('byteOrder')}
            options={[
              ['', 'little-endian'],
              ['big', 'big-endian'],
            ]}
          />
          <Setting
            label="Record markers"
            {...number('recordMarker')}
            options={[
              ['', 'none'],
              ['4', '4 bytes'],
              ['8', '8 bytes'],
            ]}
          />
          <Setting label="Bytes to skip" {...number('offset')} pattern={NUMBER} placeholder="0" />
        </>
      )}
      {settings.layout !== 'array' && (
        <div className="checks">
          <Check
            label="Drop empty rows"
            isOn={(options.emptyRows ?? (hasHeader ? 'drop' : 'keep')) === 'drop'}
            onChange={(isOn) => change({ emptyRows: isOn ? 'drop' : 'keep' })}
          />
          {isDelimited && (
            <Check
              label="Fill up short lines"
              isOn={options.padsRows}
              onChange={(padsRows) => change({ padsRows })}
            />
          )}
        </div>
      )}
    </div>
  );
}
