import { screen, type BrowserWindow, type Rectangle } from 'electron';

import type { AppState, Placement } from './state/app-state';

const CASCADE = 28;

function fitInto(area: Rectangle, bounds: Rectangle): Rectangle {
  const width = Math.min(bounds.width, area.width);
  const height = Math.min(bounds.height, area.height);
  const x = Math.max(area.x, Math.min(bounds.x, area.x + area.width - width));
  const y = Math.max(area.y, Math.min(bounds.y, area.y + area.height - height));
  return { x, y, width, height };
}

function centred(): Placement {
  const area = screen.getPrimaryDisplay().workArea;
  const [width, height] = [1360, 860];
  const x = area.x + Math.round((area.width - width) / 2);
  const y = area.y + Math.round((area.height - height) / 2);
  return { x, y, width, height, maximized: false };
}

/** Where the last window stood, moved onto a screen that is still there. */
export function placement(state: AppState, otherWindows: number): Placement {
  const last = state.placement() ?? centred();
  const shift = otherWindows * CASCADE;
  const bounds = { x: last.x + shift, y: last.y + shift, width: last.width, height: last.height };

  return { ...last, ...fitInto(screen.getDisplayMatching(bounds).workArea, bounds) };
}

export function rememberPlacement(state: AppState, frame: BrowserWindow): void {
  state.setPlacement({ ...frame.getNormalBounds(), maximized: frame.isMaximized() });
}
