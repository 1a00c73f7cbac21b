import './shell.css';

import { useEffect, type ReactNode } from 'react';

import { Banners } from '../alerts/banners';
import { CurrentMenu } from '../commands/current-menu';
import { CurrentDialog } from '../dialogs/current-dialog';
import { useCurrentDocument } from '../documents/documents';
import { Palette } from '../palette/palette';
import { UrlDialog } from '../remote/url-dialog';
import { DropTarget } from '../start/drop-target';
import { StartScreen } from '../start/start-screen';
import { Workbench } from './workbench';

export function Shell(): ReactNode {
  const current = useCurrentDocument();
  const title = current ? `${current.unsaved > 0 ? '● ' : ''}${current.name} — H5Desk` : 'H5Desk';

  useEffect(() => {
    document.title = title;
  }, [title]);

  return (
    <DropTarget>
      {current ? (
        <Workbench current={current} />
      ) : (
        <>
          <Banners />
          <StartScreen />
        </>
      )}
      <CurrentMenu />
      <UrlDialog />
      <CurrentDialog />
      <Palette />
    </DropTarget>
  );
}
