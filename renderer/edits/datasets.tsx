import { Fault } from '../../protocol/fault';
import type { ObjectDescription } from '../../protocol/object';
import { displayName } from '../../protocol/path';
import { prompt, showForm } from '../dialogs/dialogs';
import { ChoiceField, TextField, type Options } from '../dialogs/fields';
import { applyEdit } from './apply-edit';
import { COMPRESSIONS, OTHER_COMPRESSION, OTHER_TYPE, parseSizes, TYPES } from './choices';

const SHUFFLES: Options = [
  ['', 'Keep'],
  ['on', 'On'],
  ['off', 'Off'],
];

function fact({ facts }: ObjectDescription, name: string): string {
  return facts.find((one) => one.name === name)?.text ?? '';
}

export function resize(document: string, object: ObjectDescription): Promise<void> {
  const { path } = object;
  return prompt({
    title: `Resize ${displayName(path)}`,
    label: 'Shape',
    hint: 'Values keep their indices. Those outside the new shape are deleted.',
    initial: object.storedShape?.join(' × ') ?? '',
    action: 'Resize',
    document,
    submit: (text) => applyEdit(document, { op: 'resize', path, shape: parseSizes(text) }),
  });
}

export async function convert(document: string, object: ObjectDescription): Promise<void> {
  const { path } = object;
  const keep = (name: string): Options => [['', `Keep: ${fact(object, name).slice(0, 40)}`]];

  await showForm({
    title: `Type and storage of ${displayName(path)}`,
    action: 'Change',
    document,
    content: (
      <>
        <ChoiceField
          name="type"
          label="Type"
          options={[...keep('Type'), ...TYPES]}
          other={OTHER_TYPE}
        />
        <TextField
          name="chunks"
          label="Chunks"
          placeholder={`Keep: ${fact(object, 'Chunks')}`}
          hint="Sizes such as 1000 × 3, or none."
        />
        <ChoiceField
          name="compression"
          label="Compression"
          options={[...keep('Filters'), ...COMPRESSIONS]}
          other={OTHER_COMPRESSION}
        />
        <ChoiceField name="shuffle" label="Shuffle bytes before compressing" options={SHUFFLES} />
      </>
    ),
    submit(answers) {
      const [type, chunks, compression, shuffle] = ['type', 'chunks', 'compression', 'shuffle'].map(
        (name) => answers.optional(name),
      );
      if ((type ?? chunks ?? compression ?? shuffle) === undefined)
        throw new Fault('Choose what to change');

      return applyEdit(document, {
        op: 'convert',
        path,
        type,
        compression,
        chunks:
          chunks === undefined
            ? undefined
            : chunks.toLowerCase() === 'none'
              ? null
              : parseSizes(chunks),
        shuffle: shuffle === undefined ? undefined : shuffle === 'on',
      });
    },
  });
}
