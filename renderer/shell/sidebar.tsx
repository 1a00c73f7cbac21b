import { FolderOpen, SlidersHorizontal } from 'lucide-react';
import { useRef, type ReactNode } from 'react';

import { CommandButton } from '../commands/command-button';
import { showMenuBelow } from '../commands/context-menu';
import { IconButton } from '../controls/icon-button';
import { useDocuments } from '../documents/documents';
import { FindBox } from '../find/find-box';
import { Matches } from '../find/matches';
import { useFind } from '../find/search';
import { useSettings } from '../settings/settings';
import { BranchKeeper } from '../tree/branch-keeper';
import { Tree } from '../tree/tree';
import { Boundary } from './boundary';

export function Sidebar({ document }: { document: string }): ReactNode {
  const width = useSettings((settings) => settings.treeWidth);
  const documents = useDocuments((state) => state.documents);
  const query = useFind((find) => find.query);
  const pane = useRef<HTMLElement>(null);

  const focusList = (): void => pane.current?.querySelector<HTMLElement>('.virtual-rows')?.focus();

  return (
    <nav ref={pane} className="side" aria-label="Files" style={{ width }}>
      <div className="sidebar-tools">
        <FindBox onLeave={focusList} />
        <CommandButton command="open" icon={FolderOpen} />
        <IconButton
          icon={SlidersHorizontal}
          label="Tree options"
          aria-haspopup="menu"
          onClick={(event) => showMenuBelow(event, [['showStorage', 'creationOrder']])}
        />
      </div>

      {documents.map(({ id }) => (
        <BranchKeeper key={id} document={id} />
      ))}
      <Boundary>
        {query === '' ? <Tree /> : <Matches key={query} document={document} query={query} />}
      </Boundary>
    </nav>
  );
}
