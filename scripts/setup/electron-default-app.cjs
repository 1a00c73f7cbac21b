// Stands in for the default app that the fallback Electron lacks: like the official binary, it
// runs the app whose folder is the first argument that is not a switch.

const { readFileSync } = require('node:fs');
const { join, resolve } = require('node:path');
const { app } = require('electron');

/** @typedef {{ productName: string, version: string, main: string }} Manifest */
/** @typedef {{ setVersion(version: string): void, setAppPath(path: string): void }} Undocumented */

const folder = resolve(process.argv.slice(1).find((arg) => !arg.startsWith('-')) ?? '.');

/** @type {unknown} */
const parsed = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const manifest = /** @type {Manifest} */ (parsed);
const internals = /** @type {Electron.App & Undocumented} */ (app);

app.setName(manifest.productName);
internals.setVersion(manifest.version);
internals.setAppPath(folder);
Object.defineProperty(process, 'defaultApp', { value: true, enumerable: true });

require(join(folder, manifest.main));
