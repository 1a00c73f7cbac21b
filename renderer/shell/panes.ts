/** Each pane, and in order of preference what takes the focus in it. */
const PANES: [pane: string, ...targets: string[]][] = [
  ['nav.side', '.virtual-rows'],
  [
    '.object-view',
    '[role=grid]',
    '.plot-frame',
    '.virtual-rows',
    'textarea, [role=textbox]',
    '[tabindex="0"], button',
  ],
  ['.bottom-panel', '[role=tab][aria-selected=true]'],
  ['aside.side', 'button, [tabindex="0"]'],
];

export function cyclePanes(step: 1 | -1): void {
  const stops = PANES.flatMap(([selector, ...targets]) => {
    const pane = document.querySelector(selector);
    const target = targets
      .flatMap((one) => [...(pane?.querySelectorAll<HTMLElement>(one) ?? [])])
      .find(
        (one) => one.checkVisibility({ visibilityProperty: true }) && !one.matches(':disabled'),
      );
    return pane && target ? [{ pane, target }] : [];
  });
  const at = stops.findIndex(({ pane }) => pane.contains(document.activeElement));
  stops.at(at < 0 ? 0 : (at + step) % stops.length)?.target.focus();
}
