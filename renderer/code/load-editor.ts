import { useEffect, type ComponentType } from 'react';
import { create } from 'zustand';

import { attempt } from '../alerts/alerts';
import type { CodeEditorProps } from './monaco-editor';

const useLoaded = create<{ Editor?: ComponentType<CodeEditorProps> }>(() => ({}));

/** The editor, once it `isWanted` and Monaco has loaded. */
export function useCodeEditor(isWanted: boolean): { Editor?: ComponentType<CodeEditorProps> } {
  useEffect(() => {
    if (isWanted)
      void attempt(undefined, async () =>
        useLoaded.setState({ Editor: (await import('./monaco-editor')).CodeEditor }),
      );
  }, [isWanted]);

  const loaded = useLoaded();
  return isWanted ? loaded : {};
}
