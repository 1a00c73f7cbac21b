import { create } from 'zustand';

export interface Question<Choice extends string = string> {
  title: string;
  message: string;
  /** Labels by answer. The first is the default, and Cancel is always there. */
  choices: Record<Choice, string>;
}

export interface Prompt {
  title: string;
  label: string;
  initial?: string;
  action: string;
  /** Throws to keep the dialog open with the reason. */
  submit: (text: string) => void | Promise<void>;
}

export type Dialog = { id: number; close: (answer?: string) => void } & (
  ({ kind: 'question' } & Question) | ({ kind: 'prompt' } & Prompt)
);

/** The last dialog is the one shown. */
export const useDialogs = create<{ dialogs: Dialog[] }>(() => ({ dialogs: [] }));

let lastId = 0;

function show(content: ({ kind: 'question' } & Question) | ({ kind: 'prompt' } & Prompt)) {
  const id = ++lastId;
  return new Promise<string | undefined>((resolve) => {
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

export async function prompt(content: Prompt): Promise<void> {
  await show({ kind: 'prompt', ...content });
}
