import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

export default defineConfig({
  root: fileURLToPath(new URL('renderer', import.meta.url)),
  base: './',
  oxc: { jsx: { runtime: 'automatic' } },
  resolve: {
    alias: {
      'ndarray-ops': fileURLToPath(new URL('renderer/plot/no-ndarray-ops.ts', import.meta.url)),
    },
  },
  // CommonJS, and imported only by compiled JSX, so the dev server's scan does not find it.
  optimizeDeps: { include: ['react/jsx-dev-runtime'] },
  build: {
    // The oldest Chromium that the app runs on: the fallback Electron's.
    target: 'chrome130',
    emptyOutDir: true,
    // Radix marks its modules "use client", which means nothing outside server rendering.
    rolldownOptions: {
      onLog: (level, log, report) => log.code !== 'MODULE_LEVEL_DIRECTIVE' && report(level, log),
    },
    // Inlined fonts are data: addresses, which the content security policy would have to allow.
    assetsInlineLimit: 0,
    // The page loads from disk, so sizes on a network do not matter.
    reportCompressedSize: false,
    chunkSizeWarningLimit: Infinity,
  },
});
