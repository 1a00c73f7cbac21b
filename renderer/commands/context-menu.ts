import type { KeyboardEvent, MouseEvent } from 'react';
import { create } from 'zustand';

import type { MenuLayout } from '../../protocol/menus';
import { afterDraft } from '../editing/draft';

export interface OpenMenu {
  x: number;
  y: number;
  layout: MenuLayout;
}

export const useContextMenu = create<{ menu: OpenMenu | undefined }>(() => ({ menu: undefined }));

export function isMenuKey({ key, shiftKey }: KeyboardEvent): boolean {
  return key === 'ContextMenu' || (key === 'F10' && shiftKey);
}

/** The click that opens a menu also selects what it is for, and both wait for a value being typed. */
export function showMenuAt(point: { x: number; y: number }, layout: MenuLayout): void {
  afterDraft(() => useContextMenu.setState({ menu: { ...point, layout } }));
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
