export const ROW_HEIGHT = 24;
export const HEADER_HEIGHT = 40;
export const SCROLLBAR_SIZE = 12;
export const CELL_PADDING = 9;

/** The advance of the grid's monospaced font at its 12 pixels. */
export const CHARACTER_WIDTH = 7.2;

export function widthFor(characters: number): number {
  return Math.ceil(characters * CHARACTER_WIDTH) + 2 * CELL_PADDING + 1;
}

export function charactersIn(width: number): number {
  return Math.floor((width - 2 * CELL_PADDING) / CHARACTER_WIDTH);
}

/** A number cut off without a mark would read as another number. */
export function fitText(text: string, width: number): string {
  const room = Math.max(1, charactersIn(width));
  return text.length > room ? `${text.slice(0, room - 1)}…` : text;
}
