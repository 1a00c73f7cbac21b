import './edits.css';

import { X } from 'lucide-react';
import { Fragment, useState, type ReactNode } from 'react';

import { typedInput } from '../../protocol/cell';
import type { Edit, EditOf } from '../../protocol/edit';
import { childPath, displayName } from '../../protocol/path';
import { IconButton } from '../controls/icon-button';
import type { Answers } from '../dialogs/answers';
import { showForm } from '../dialogs/dialogs';
import { CheckField, Choice, ChoiceField, TextField, type Options } from '../dialogs/fields';
import { openObject } from '../tabs/navigation';
import type { Place } from '../tabs/tabs';
import { applyEdit } from './apply-edit';
import {
  COLUMN_TYPES,
  COMPRESSIONS,
  OTHER_COLUMN_TYPE,
  OTHER_COMPRESSION,
  OTHER_TYPE,
  parseSizes,
  TYPES,
  LAYOUTS,
} from './choices';
import { groupAround, requireName } from './objects';

const LINKS: Options = [
  ['soft', 'Soft: a path in this file'],
  ['hard', 'Hard: a second name for an object'],
  ['external', 'External: a path in another file'],
];

async function create(
  near: Place,
  noun: string,
  fields: ReactNode,
  editFor: (path: string, answers: Answers) => Edit,
): Promise<void> {
  const { document, path: group } = await groupAround(near);
  await showForm({
    title: `New ${noun} in ${displayName(group)}`,
    action: 'Create',
    document,
    content: (
      <>
        <TextField name="name" label="Name" />
        {fields}
      </>
    ),
    async submit(answers) {
      const path = childPath(group, requireName(answers.text('name')));
      await applyEdit(document, editFor(path, answers));
      openObject({ document, path }, { keep: true });
    },
  });
}

export function newGroup(near: Place): Promise<void> {
  return create(near, 'group', null, (path) => ({ op: 'createGroup', path }));
}

export function newDataset(near: Place): Promise<void> {
  const fields = (
    <>
      <ChoiceField name="type" label="Type" options={TYPES} other={OTHER_TYPE} />
      <TextField
        name="shape"
        label="Shape"
        initial="10"
        hint="Such as 1000 × 3. Leave it blank for a single value."
      />
      <TextField name="fill" label="Fill value" placeholder="Zero or empty" />
      <TextField name="chunks" label="Chunks" placeholder="Automatic" />
      <ChoiceField
        name="compression"
        label="Compression"
        options={COMPRESSIONS}
        other={OTHER_COMPRESSION}
      />
      <CheckField name="grows" label="Let it grow without limit" />
    </>
  );

  return create(near, 'dataset', fields, (path, answers) => {
    const [type, chunks, fill] = [
      answers.text('type').trim(),
      answers.optional('chunks'),
      answers.text('fill'),
    ];
    const shape = parseSizes(answers.text('shape'));
    const kind = /^(text|str|string|\|?S\d+)$/.test(type)
      ? 'text'
      : /bool|b1/.test(type)
        ? 'boolean'
        : 'float';
    return {
      op: 'createDataset',
      path,
      type,
      shape,
      maxShape: answers.checked('grows') ? shape.map(() => null) : undefined,
      fill: fill === '' ? undefined : typedInput(fill, kind),
      chunks: chunks === undefined ? undefined : parseSizes(chunks),
      compression: answers.text('compression'),
    };
  });
}

function ColumnRows() {
  const [keys, setKeys] = useState([0, 1]);

  return (
    <div className="labelled" role="group" aria-label="Columns">
      Columns
      <div className="column-rows">
        {keys.map((key, at) => (
          <Fragment key={key}>
            <input
              name="column"
              className="field"
              aria-label={`Name of column ${at + 1}`}
              placeholder="Name"
              autoFocus={key > 1}
            />
            <Choice
              name="type"
              label={`Type of column ${at + 1}`}
              options={COLUMN_TYPES}
              other={OTHER_COLUMN_TYPE}
            />
            <IconButton
              icon={X}
              label={`Remove column ${at + 1}`}
              disabled={keys.length === 1}
              onClick={() => setKeys(keys.toSpliced(at, 1))}
            />
          </Fragment>
        ))}
      </div>
      <button
        type="button"
        className="link"
        onClick={() => setKeys([...keys, Math.max(1, ...keys) + 1])}
      >
        Add a column
      </button>
    </div>
  );
}

export function newTable(near: Place): Promise<void> {
  const fields = (
    <>
      <ChoiceField name="layout" label="Layout" options={LAYOUTS} />
      <ColumnRows />
    </>
  );

  return create(near, 'table', fields, (path, answers) => {
    answers.required('column', 'the first column a name');
    const types = answers.all('type');
    const columns = answers
      .all('column')
      .map((name, at) => ({ name, type: types[at]?.trim() ?? '' }));
    const layout = answers.text('layout') as EditOf<'createTable'>['layout'];
    return { op: 'createTable', path, layout, columns: columns.filter(({ name }) => name !== '') };
  });
}

function LinkFields({ target }: { target: string }) {
  const [kind, setKind] = useState('soft');

  return (
    <>
      <ChoiceField name="kind" label="Kind" options={LINKS} onChange={setKind} />
      {kind === 'external' && (
        <TextField
          name="file"
          label="File"
          hint="A relative name is looked for beside this file."
        />
      )}
      <TextField name="target" label="Target" initial={target} />
    </>
  );
}

export function newLink(near: Place): Promise<void> {
  return create(near, 'link', <LinkFields target={near.path} />, (path, answers) => {
    const kind = answers.text('kind') as EditOf<'link'>['kind'];
    const file =
      kind === 'external' ? answers.required('file', 'the file that the link leads to') : undefined;
    return {
      op: 'link',
      path,
      kind,
      file,
      target: answers.required('target', 'the path that the link leads to'),
    };
  });
}
