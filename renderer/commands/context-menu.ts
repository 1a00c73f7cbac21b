import type { KeyboardEvent, MouseEvent } from 'react';
import { create } from 'zustand';

import type { MenuLayout } from '../../protocol/menus';

export interface OpenMenu {
  x: number;
  y: number;
  layout: MenuLayout;
}

export const useContextMenu = create<{ menu: OpenMenu | undefined }>(() => ({ menu: undefined }));

export function isMenuKey({ key, shiftKey }: KeyboardEvent): boolean {
  return key === 'ContextMenu' || (key === 'F10' && shiftKey);
}

export function showMenuAt(point: { x: number; y: number }, layout: MenuLayout): void {
  useContextMenu.setState({ menu: { ...point, layout } });
}

export function showMenuBelow({ currentTarget }: MouseEvent, layout: MenuLayout): void {
  const { left, bottom } = currentTarget.getBoundingClientRect();
  showMenuAt({ x: left, y: bottom + 4 }, layout);
}

/** Below the element that the keys act on: the focused one, or its active row or cell. */
function pointForKeys(): { x: number; y: number } {
  const focused = document.activeElement;
  const inner = document.getElementById(focused?.getAttribute('aria-activedescendant') ?? '');
  const { left = 0, bottom = 0 } = (inner ?? focused)?.getBoundingClientRect() ?? {};
  return { x: left + 16, y: bottom };
}

export function showContextMenu(event: MouseEvent | KeyboardEvent, layout: MenuLayout): void {
  event.preventDefault();
  showMenuAt('clientX' in event ? { x: event.clientX, y: event.clientY } : pointForKeys(), layout);
}
