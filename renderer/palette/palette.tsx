import './palette.css';

import { useEffect, useId, useState, type KeyboardEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';

import { Modal } from '../dialogs/modal';
import { matching, usePalette, type PaletteItem } from './palette-state';

const STEPS: Partial<Record<string, number>> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
};

function close(): void {
  usePalette.setState({ shown: undefined });
}

/** The focus is back where it was before the item runs. */
function take(item: PaletteItem | undefined): void {
  if (item) flushSync(close);
  item?.run();
}

function ItemList({ title, items }: { title: string; items: PaletteItem[] }) {
  const [typed, setTyped] = useState('');
  const [active, setActive] = useState(0);
  const [id, found] = [useId(), matching(items, typed)];
  useEffect(
    () => document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: 'nearest' }),
    [id, active],
  );

  function onKeyDown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (step) setActive(Math.max(0, Math.min(found.length - 1, active + step)));
    else if (event.key === 'Enter') take(found[active]);
    else return;
    event.preventDefault();
  }

  return (
    <Modal title={title} className="palette" onCancel={close}>
      <input
        className="field"
        role="combobox"
        aria-label={title}
        aria-expanded
        aria-controls={id}
        aria-activedescendant={found[active] && `${id}-${active}`}
        placeholder="Type to find"
        value={typed}
        onChange={({ target }) => (setTyped(target.value), setActive(0))}
        onKeyDown={onKeyDown}
      />
      <ul id={id} role="listbox" aria-label={title}>
        {found.map((item, at) => (
          <li
            key={at}
            id={`${id}-${at}`}
            role="option"
            aria-selected={at === active}
            onClick={() => take(item)}
          >
            <span className="truncated">{item.label}</span>
            <span className="soft">{item.detail}</span>
          </li>
        ))}
      </ul>
      {found.length === 0 && <p role="status">Nothing of that name applies here.</p>}
    </Modal>
  );
}

export function Palette(): ReactNode {
  const { shown } = usePalette();
  return shown && <ItemList key={shown.title} {...shown} />;
}
