import './host/no-eval';
import './theme/theme.css';
import './controls/controls.css';

import { createRoot } from 'react-dom/client';

import { installCommands } from './commands/install';
import { connectToHost } from './host/events';
import { Shell } from './shell/shell';
import { rememberPlaces } from './tabs/remember-places';
import { loadFonts } from './theme/fonts';

async function start(): Promise<void> {
  await Promise.all([connectToHost(), loadFonts()]);
  installCommands();
  rememberPlaces();

  const root = document.getElementById('root');
  if (root) createRoot(root).render(<Shell />);
}

void start();
