import { app, session } from 'electron';

import { pageUrl } from './page';

function isOurs(url: string): boolean {
  const { protocol, host } = new URL(url);
  return protocol === 'devtools:' || host === pageUrl.host;
}

/** The page gets no permissions, no network, no other windows and nowhere to navigate. */
export function lockDown(): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.webRequest.onBeforeRequest(({ url }, reply) => reply({ cancel: !isOurs(url) }));

  // The spell checker would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);

  app.on('web-contents-created', (_, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.on('will-navigate', (event) => {
      if (event.url !== pageUrl.href) event.preventDefault();
    });
  });
}
