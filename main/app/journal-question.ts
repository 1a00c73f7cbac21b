import { dialog } from 'electron';

import type { Fault } from '../../protocol/fault';
import type { JournalChoice } from '../../protocol/requests';
import type { DeskWindow } from './desk-window';

const ANSWERS = [undefined, 'rollBack', 'keep'] as const;

/** Throws the fault again, unless it is an interrupted save and the user decides about it. */
export async function askAboutJournal({ frame }: DeskWindow, fault: Fault): Promise<JournalChoice> {
  if (fault.code !== 'interruptedSave') throw fault;

  const { response } = await dialog.showMessageBox(frame, {
    type: 'warning',
    message: 'Roll back the unfinished save?',
    detail: `${fault.message}.\n\nRoll Back puts back the bytes from before that save. Keep leaves the file as it is now and removes the journal. Neither can be undone, so copy the file's folder first if you are unsure.`,
    buttons: ['Cancel', 'Roll Back', 'Keep'],
    defaultId: 0,
    cancelId: 0,
  });

  const answer = ANSWERS[response];
  if (!answer) throw fault;
  return answer;
}
