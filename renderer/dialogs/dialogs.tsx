import type { ReactNode } from 'react';
import { create } from 'zustand';

import type { Answers } from './answers';
import { TextField } from './fields';

export interface Question<Choice extends string = string> {
  title: string;
  message: string;
  /** Labels by answer. The first is the default, and Cancel is always there. */
  choices: Record<Choice, string>;
}

export interface Form {
  title: string;
  /** Text, and the fields of ./fields.tsx. */
  content: ReactNode;
  /** Without it and `submit`, the dialog only tells something. */
  action?: string;
  /** The label of a second way on, which does not submit. */
  alternative?: string;
  /** The document that a failure is about. */
  document?: string;
  /** Throws to keep the dialog open with the reason. */
  submit?: (answers: Answers) => unknown;
}

export type FormOutcome = 'action' | 'alternative';

type Content = ({ kind: 'question' } & Question) | ({ kind: 'form' } & Form);

export type Dialog = { id: number; close: (answer?: string) => void } & Content;

/** The last dialog is on top. */
export const useDialogs = create<{ dialogs: Dialog[] }>(() => ({ dialogs: [] }));

let lastId = 0;

function show(content: Content): Promise<string | undefined> {
  const id = ++lastId;
  return new Promise((resolve) => {
    const close = (answer?: string): void => {
      useDialogs.setState(({ dialogs }) => ({ dialogs: dialogs.filter((it) => it.id !== id) }));
      resolve(answer);
    };
    useDialogs.setState(({ dialogs }) => ({ dialogs: [...dialogs, { id, close, ...content }] }));
  });
}

/** Resolves to the answer, or to `undefined` for Cancel. */
export function choose<Choice extends string>(
  question: Question<Choice>,
): Promise<Choice | undefined> {
  return show({ kind: 'question', ...question }) as Promise<Choice | undefined>;
}

/** Resolves to the button that closed it, or to `undefined` for Cancel. */
export function showForm(form: Form): Promise<FormOutcome | undefined> {
  return show({ kind: 'form', ...form }) as Promise<FormOutcome | undefined>;
}

interface Prompt extends Pick<Form, 'title' | 'action' | 'document'> {
  label: string;
  hint?: string;
  initial?: string;
  submit: (text: string) => unknown;
}

/** A form of one line of text. */
export async function prompt({ label, hint, initial, submit, ...form }: Prompt): Promise<void> {
  await showForm({
    ...form,
    content: <TextField name="text" label={label} hint={hint} initial={initial} />,
    submit: (answers) => submit(answers.text('text')),
  });
}
