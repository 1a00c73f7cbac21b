import type { Rectangle } from '@glideapps/glide-data-grid';

import type { Column } from '../../protocol/column';
import { displayName } from '../../protocol/path';
import { MONO, SANS } from '../theme/fonts';
import type { Cell } from './blocks';
import { typeText } from './column-memory';
import { CELL_PADDING, fitText } from './metrics';
import type { Palette } from './palette';

const STALE_ALPHA = 0.3;
const EDIT_MARK = 6;

interface Pen {
  font: string;
  colour: string;
  right: boolean;
  /** The middle of the line, from the top of the box. */
  y?: number;
  alpha?: number;
}

export function isNumeric(header: Column | undefined): boolean {
  return header?.type.kind === 'integer' || header?.type.kind === 'float';
}

function write(ctx: CanvasRenderingContext2D, box: Rectangle, text: string, pen: Pen): void {
  ctx.font = pen.font;
  ctx.fillStyle = pen.colour;
  ctx.globalAlpha = pen.alpha ?? 1;
  ctx.textAlign = pen.right ? 'right' : 'left';
  ctx.textBaseline = 'middle';
  // This turns ligatures off, which would draw the text `!=` as another sign.
  ctx.textRendering = 'optimizeSpeed';

  const x = pen.right ? box.x + box.width - CELL_PADDING : box.x + CELL_PADDING;
  ctx.fillText(text, x, box.y + (pen.y ?? box.height / 2 + 1));
  ctx.globalAlpha = 1;
}

export function paintRowNumber(
  ctx: CanvasRenderingContext2D,
  box: Rectangle,
  row: number | undefined,
  colour: string,
): void {
  write(ctx, box, String(row ?? ''), { font: `11px ${MONO}`, colour, right: true });
}

export function paintCell(
  ctx: CanvasRenderingContext2D,
  box: Rectangle,
  { text, tone, edited }: Cell,
  { palette, right, faded }: { palette: Palette; right: boolean; faded: boolean },
): void {
  const font = `${tone === 'blank' || tone === 'error' ? 'italic ' : ''}12px ${MONO}`;
  const alpha = faded ? STALE_ALPHA : 1;
  write(ctx, box, fitText(text, box.width), { font, colour: palette[tone], right, alpha });
  if (!edited) return;

  ctx.fillStyle = palette.edited;
  ctx.beginPath();
  ctx.moveTo(box.x + 1, box.y + 1);
  ctx.lineTo(box.x + 1 + EDIT_MARK, box.y + 1);
  ctx.lineTo(box.x + 1, box.y + 1 + EDIT_MARK);
  ctx.fill();
}

export function paintHeader(
  ctx: CanvasRenderingContext2D,
  box: Rectangle,
  header: Column,
  { palette, selected }: { palette: Palette; selected: boolean },
): void {
  const right = isNumeric(header);
  const name = fitText(displayName(header.name), box.width);
  const type = fitText(typeText(header), box.width / 0.85);
  const colour = selected ? palette.accent : palette.value;

  ctx.save();
  write(ctx, box, name, { font: `600 12px ${SANS}`, colour, right, y: 13 });
  write(ctx, box, type, { font: `10.5px ${SANS}`, colour: palette.blank, right, y: 29 });
  ctx.restore();
}
