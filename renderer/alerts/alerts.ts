import { create } from 'zustand';

import { Fault } from '../../protocol/fault';

export interface Alert {
  id: number;
  fault: Fault;
  document: string | undefined;
  /** Does again what failed, once a remedy has removed the cause. */
  retry?: () => unknown;
}

/** Failures that have no place of their own in the window, such as that of an open or a save. */
export const useAlerts = create<{ alerts: Alert[] }>(() => ({ alerts: [] }));

/** How the last job that writes a file went. */
export const useNews = create<{ news?: { text: string; warnings: string[] } | undefined }>(
  () => ({}),
);

let lastId = 0;

function keepAlerts(keep: (alert: Alert) => boolean): void {
  useAlerts.setState(({ alerts }) => ({ alerts: alerts.filter(keep) }));
}

export function showAlert(fault: Fault, document?: string, retry?: () => unknown): number {
  keepAlerts((alert) => alert.fault.message !== fault.message);
  useAlerts.setState(({ alerts }) => ({
    alerts: [...alerts, { id: ++lastId, fault, document, retry }],
  }));
  return lastId;
}

export function dismissAlert(id: number): void {
  keepAlerts((alert) => alert.id !== id);
}

export function clearAlerts(document: string): void {
  keepAlerts((alert) => alert.document !== document);
}

/** Runs something that the user asked for, and shows its failure. */
export async function attempt<Result>(
  document: string | undefined,
  action: () => Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await action();
  } catch (error) {
    const fault = Fault.from(error);
    if (fault.code !== 'cancelled') showAlert(fault, document, () => attempt(document, action));
    return undefined;
  }
}
