import { create } from 'zustand';

import type { ObjectDescription } from '../../protocol/object';

/** The object of the active tab, once the engine has described it. */
export const useShownObject = create<{ object: ObjectDescription | undefined }>(() => ({
  object: undefined,
}));
