import type { KeyboardEvent } from 'react';

const STEPS = new Map([
  ['ArrowLeft', -1],
  ['ArrowRight', 1],
]);

/** For a row of tabs or radio buttons, in which the choice follows the focus. */
export function onArrowKeys(event: KeyboardEvent<HTMLElement>): void {
  const step = STEPS.get(event.key);
  if (step === undefined || event.altKey) return;

  const items = [...event.currentTarget.children].filter((item) => item instanceof HTMLElement);
  const index = items.findIndex((item) => item === event.target);
  const next = items.at((index + step) % items.length);

  event.preventDefault();
  next?.focus();
  next?.click();
}
