import { create } from 'zustand';

import { defaultSettings, type Settings } from '../../protocol/bridge';
import { host } from '../host/host';

export const useSettings = create<Settings>(() => defaultSettings);

export function changeSettings(changes: Partial<Settings>): void {
  useSettings.setState(changes);
  void host.changeSettings(changes);
}
