import type { EditRunner } from '../document/transaction';
import { set } from './set';
import { setAttribute } from './set-attribute';

/** Edits only change the file. Undo is the core driver's work, so none has code for it. */
export const runEdit: EditRunner = (edit, transaction) => {
  switch (edit.op) {
    case 'set':
      return set(edit, transaction);
    case 'setAttribute':
      return setAttribute(edit, transaction);
  }
};
