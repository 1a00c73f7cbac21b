import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

import { app, protocol, session } from 'electron';

const SCHEME = 'h5desk';
const CONTENT_TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript'],
  ['.css', 'text/css'],
  ['.svg', 'image/svg+xml'],
  ['.ttf', 'font/ttf'],
  ['.woff2', 'font/woff2'],
]);

const devUrl = process.defaultApp ? process.env.H5DESK_DEV_URL : undefined;

export const pageUrl = new URL(devUrl ?? `${SCHEME}://app/index.html`);

export function bundlePath(name: string): string {
  return join(app.getAppPath(), 'dist', name);
}

function contentPolicy(): string {
  // The development server injects its reloader, and talks over a socket.
  const inline = devUrl ? " 'unsafe-inline'" : '';
  return [
    "default-src 'none'",
    `script-src 'self'${inline}`,
    // Monaco lays out its text with inline styles, and underlines with `data:` images.
    "style-src 'self' 'unsafe-inline'",
    "font-src 'self'",
    "img-src 'self' data:",
    `connect-src ${devUrl ? "'self'" : "'none'"}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

/** A page from `file:` could read any file, so ours has a scheme that serves only the bundle. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
}

async function respond(request: Request): Promise<Response> {
  // The URL parser has removed every `..`, and the path is not decoded afterwards.
  const file = join(bundlePath('renderer'), new URL(request.url).pathname);
  const type = CONTENT_TYPES.get(extname(file));
  const body = type && (await readFile(file).catch(() => undefined));
  if (!body) return new Response(null, { status: 404 });

  const headers = { 'Content-Type': type, 'Content-Security-Policy': contentPolicy() };
  return new Response(body, { headers });
}

export function servePage(): void {
  protocol.handle(SCHEME, respond);
  if (!devUrl) return;

  session.defaultSession.webRequest.onHeadersReceived(({ responseHeaders }, reply) => {
    reply({ responseHeaders: { ...responseHeaders, 'Content-Security-Policy': contentPolicy() } });
  });
}
