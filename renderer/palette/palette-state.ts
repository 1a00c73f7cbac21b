import { create } from 'zustand';

export interface PaletteItem {
  label: string;
  /** Shown at the right: its keys, or its file. */
  detail: string;
  run: () => void;
}

export const usePalette = create<{ shown?: { title: string; items: PaletteItem[] } | undefined }>(
  () => ({}),
);

export function showPalette(title: string, items: PaletteItem[]): void {
  usePalette.setState({ shown: { title, items } });
}

/** Those that hold every word, and first those that begin with what was typed. */
export function matching(items: PaletteItem[], typed: string): PaletteItem[] {
  const query = typed.trim().toLowerCase();
  const words = query.split(/\s+/);
  const rank = ({ label }: PaletteItem): number =>
    label.toLowerCase().replace(/^\w+: |…$/g, '') === query
      ? 0
      : label.toLowerCase().startsWith(query)
        ? 1
        : 2;
  return items
    .filter(({ label, detail }) =>
      words.every((word) => `${label} ${detail}`.toLowerCase().includes(word)),
    )
    .sort((a, b) => rank(a) - rank(b));
}
