import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fingerprint, stampMatches } from './fingerprint.mjs';
import { dist, root } from './locations.mjs';
import { replaceFile, replaceFolder } from './publish.mjs';
import { step } from './report.mjs';

/**
 * @typedef {object} Bundle
 * @property {string} output Its name in `dist/`.
 * @property {string[]} sources What it may be made from, besides `SOURCES_OF_ALL`.
 * @property {(output: string) => Promise<void>} build
 */

const SOURCES_OF_ALL = [
  'protocol',
  'scripts',
  'package.json',
  'package-lock.json',
  'tsconfig.base.json',
];

/** @type {import('esbuild').BuildOptions} */
const FOR_NODE = {
  platform: 'node',
  target: 'node20.18',
  format: 'cjs',
  // jsonc-parser's `main` is a UMD build whose requires cannot be followed.
  mainFields: ['module', 'main'],
  // Each of these finds binaries beside its own files.
  external: ['electron', 'better-sqlite3', 'h5wasm', 'h5wasm-plugins', 'parquet-wasm', '@duckdb/*'],
  define: { 'import.meta.url': 'importMetaUrl', 'import.meta.dirname': '__dirname' },
  // The directive is repeated here because it counts only as the first statement.
  banner: {
    js: `'use strict';\nconst importMetaUrl = require('node:url').pathToFileURL(__filename).href;`,
  },
};

/**
 * A sandboxed preload can require `electron`, but not Node's modules.
 *
 * @type {import('esbuild').BuildOptions}
 */
const FOR_SANDBOX = {
  platform: 'browser',
  target: 'chrome130',
  format: 'cjs',
  external: ['electron'],
};

/** @type {import('esbuild').BuildOptions} */
const FOR_TOOLS = { platform: 'node', format: 'esm', packages: 'external' };

/**
 * @param {string} entry
 * @param {import('esbuild').BuildOptions} options
 * @param {{ executable?: boolean }} [traits]
 * @returns {Bundle['build']}
 */
function withEsbuild(entry, options, { executable = false } = {}) {
  return async (output) => {
    const { build } = await import('esbuild');
    const { outputFiles } = await build({
      ...options,
      absWorkingDir: root,
      entryPoints: [entry],
      outfile: output,
      bundle: true,
      write: false,
    });

    for (const { path, text } of outputFiles) {
      const shebang = executable && !text.startsWith('#!') ? '#!/usr/bin/env node\n' : '';
      await replaceFile(path, shebang + text, executable ? 0o755 : undefined);
    }
  };
}

/** @type {Bundle['build']} */
async function withVite(output) {
  const { build } = await import('vite');

  await replaceFolder(output, (outDir) =>
    build({ configFile: join(root, 'vite.config.mjs'), logLevel: 'warn', build: { outDir } }),
  );
}

/** @satisfies {Record<string, Bundle>} */
const BUNDLES = {
  app: { output: 'app.cjs', sources: ['main'], build: withEsbuild('main/app/main.ts', FOR_NODE) },
  preload: {
    output: 'preload.cjs',
    sources: ['preload'],
    build: withEsbuild('preload/index.ts', FOR_SANDBOX),
  },
  engine: {
    output: 'engine.cjs',
    sources: ['main'],
    build: withEsbuild('main/engine/process.ts', FOR_NODE),
  },
  sql: {
    output: 'sql.cjs',
    sources: ['main'],
    build: withEsbuild('main/engine/query/sql/worker/main.ts', FOR_NODE),
  },
  remote: {
    output: 'remote.cjs',
    sources: ['main'],
    // Google's client knows an `AbortSignal` by the name of its class.
    build: withEsbuild('main/engine/remote/worker/main.ts', { ...FOR_NODE, keepNames: true }),
  },
  h5desk: {
    output: 'h5desk.cjs',
    sources: ['main'],
    build: withEsbuild('main/cli/main.ts', FOR_NODE, { executable: true }),
  },
  cli: { output: 'cli.cjs', sources: ['main'], build: withEsbuild('main/cli/run.ts', FOR_NODE) },
  renderer: {
    output: 'renderer',
    sources: ['renderer', 'assets', 'vite.config.mjs'],
    build: withVite,
  },
  bench: {
    output: 'bench.mjs',
    sources: ['main', 'test'],
    build: withEsbuild('test/bench/main.ts', FOR_TOOLS),
  },
  screenshots: {
    output: 'screenshots.mjs',
    sources: ['test'],
    build: withEsbuild('test/screenshots.ts', FOR_TOOLS),
  },
};

export const APP_BUNDLES = Object.keys(BUNDLES).filter(
  (name) => !['bench', 'screenshots'].includes(name),
);

/**
 * Builds those of the named bundles whose sources have changed.
 *
 * @param {string[]} [names]
 * @returns {Promise<void>}
 */
export async function ensureBundles(names = APP_BUNDLES) {
  const unknown = names.find((name) => !Object.hasOwn(BUNDLES, name));
  if (unknown)
    throw new Error(`No bundle "${unknown}". Choose: ${Object.keys(BUNDLES).join(', ')}`);

  const stale = Object.entries(BUNDLES)
    .filter(([name]) => names.includes(name))
    .map(([name, { output, sources, build }]) => ({
      name,
      build,
      output: join(dist, output),
      stamp: join(dist, '.stamps', name),
      wanted: fingerprint([...SOURCES_OF_ALL, ...sources]),
    }))
    .filter(({ output, stamp, wanted }) => !existsSync(output) || !stampMatches(stamp, wanted));
  if (stale.length === 0) return;

  await step(`Bundling ${stale.map(({ name }) => name).join(', ')}`, () =>
    Promise.all(
      stale.map(async ({ build, output, stamp, wanted }) => {
        await build(output);
        await replaceFile(stamp, wanted);
      }),
    ),
  );
}
