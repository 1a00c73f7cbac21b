import { useMemo, useSyncExternalStore } from 'react';

const darkness = window.matchMedia('(prefers-color-scheme: dark)');

function subscribe(listener: () => void): () => void {
  darkness.addEventListener('change', listener);
  return () => darkness.removeEventListener('change', listener);
}

function readPalette(dark: boolean) {
  const style = getComputedStyle(document.documentElement);
  const colour = (name: string): string => style.getPropertyValue(`--${name}`);
  return {
    dark,
    surface: colour('surface'),
    chrome: colour('chrome'),
    line: colour('line'),
    lineFaint: colour('line-faint'),
    accent: colour('accent'),
    selected: colour('selected'),
    edited: colour('edited'),
    editedFill: colour('edited-fill'),
    soft: colour('text-soft'),
    value: colour('text'),
    blank: colour('text-faint'),
    special: colour('datatype'),
    link: colour('accent'),
    error: colour('danger'),
  };
}

export type Palette = ReturnType<typeof readPalette>;

/** The theme's colours as values, since a canvas cannot use CSS variables. */
export function usePalette(): Palette {
  const dark = useSyncExternalStore(subscribe, () => darkness.matches);
  return useMemo(() => readPalette(dark), [dark]);
}
