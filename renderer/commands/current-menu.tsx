import './menu.css';

import * as Menu from '@radix-ui/react-dropdown-menu';
import { Check, ChevronRight } from 'lucide-react';
import { Fragment, useState, type ReactNode } from 'react';

import { commands, type CommandId } from '../../protocol/commands';
import type { MenuLayout } from '../../protocol/menus';
import { host } from '../host/host';
import { useContextMenu, type OpenMenu } from './context-menu';
import { useMenuState } from './install';
import { shortcutText } from './keys';
import { runCommand } from './run';

function Item({ command, onSelect }: { command: CommandId; onSelect: () => void }) {
  const { enabled, checked } = useMenuState();
  const { label, checkable } = commands[command];
  const props = { className: 'menu-item', disabled: !enabled.includes(command), onSelect };
  const content = (
    <>
      <span className="menu-mark">{checked.includes(command) && <Check />}</span>
      {label}
      <kbd aria-hidden>{shortcutText(command, host.isMac)}</kbd>
    </>
  );

  return checkable ? (
    <Menu.CheckboxItem {...props} checked={checked.includes(command)}>
      {content}
    </Menu.CheckboxItem>
  ) : (
    <Menu.Item {...props}>{content}</Menu.Item>
  );
}

function Items({
  layout,
  onSelect,
}: {
  layout: MenuLayout;
  onSelect: (command: CommandId) => void;
}) {
  return layout.map((group, index) => (
    <Fragment key={index}>
      {index > 0 && <Menu.Separator className="menu-separator" />}
      {group.map((one) =>
        typeof one === 'string' ? (
          <Item key={one} command={one} onSelect={() => onSelect(one)} />
        ) : (
          <Menu.Sub key={one.label}>
            <Menu.SubTrigger className="menu-item">
              <span className="menu-mark" />
              {one.label}
              <ChevronRight className="menu-more" />
            </Menu.SubTrigger>
            <Menu.Portal>
              <Menu.SubContent className="menu" collisionPadding={6} loop>
                <Items layout={one.layout} onSelect={onSelect} />
              </Menu.SubContent>
            </Menu.Portal>
          </Menu.Sub>
        ),
      )}
    </Fragment>
  ));
}

function Popup({ x, y, layout }: OpenMenu) {
  const [origin] = useState(document.activeElement);

  function close(): void {
    useContextMenu.setState({ menu: undefined });
    if (origin instanceof HTMLElement) origin.focus({ preventScroll: true });
  }

  function select(command: CommandId): void {
    close();
    runCommand(command);
  }

  return (
    <Menu.Root open modal={false} onOpenChange={() => useContextMenu.setState({ menu: undefined })}>
      <Menu.Trigger
        className="menu-anchor"
        aria-label="Commands"
        tabIndex={-1}
        style={{ left: x, top: y }}
      />
      <Menu.Content
        className="menu"
        align="start"
        collisionPadding={6}
        loop
        onEscapeKeyDown={close}
        onCloseAutoFocus={(event) => event.preventDefault()}
        onFocusOutside={(event) => event.preventDefault()}
        onContextMenu={(event) => event.preventDefault()}
      >
        <Items layout={layout} onSelect={select} />
      </Menu.Content>
    </Menu.Root>
  );
}

export function CurrentMenu(): ReactNode {
  const { menu } = useContextMenu();
  return menu ? <Popup key={`${menu.x} ${menu.y}`} {...menu} /> : null;
}
