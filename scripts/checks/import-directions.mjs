// An ESLint rule that keeps imports pointing one way. It resolves each path, which a pattern over
// the text of a relative import cannot do.

import { isBuiltin } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import { root } from '../setup/locations.mjs';

const NATIVE = 'main/engine/hdf5/native';
const BENEATH_FEATURES = ['tables', 'document', 'hdf5', 'jobs'].map(
  (name) => `main/engine/${name}`,
);

/**
 * What each folder may import, besides its own files, `protocol` and other packages. The first
 * match applies. `NATIVE` is open only to those that name it.
 *
 * @type {Record<string, string[]>}
 */
const MAY_IMPORT = {
  protocol: [],
  renderer: ['assets'],
  preload: ['electron'],
  'main/app': ['node', 'electron', 'main/engine'],
  'main/cli': ['node', 'main/engine', 'scripts/setup', 'package.json'],
  'main/engine/jobs': ['node'],
  'main/engine/hdf5': ['node', NATIVE],
  'main/engine/remote': ['node', 'main/engine/hdf5', 'main/engine/jobs', NATIVE],
  'main/engine/document': ['node', ...BENEATH_FEATURES, 'main/engine/remote', NATIVE],
  'main/engine/tables': ['node', ...BENEATH_FEATURES],
  'main/engine': ['node'],
};

/**
 * @param {string} path
 * @param {string} folder
 */
function isIn(path, folder) {
  return path === folder || path.startsWith(`${folder}/`);
}

/** @param {string} file */
function inCheckout(file) {
  return relative(root, file).replaceAll(sep, '/');
}

/**
 * @param {string} specifier
 * @param {string} importer
 * @returns {string | undefined} In the terms of `MAY_IMPORT`; nothing for any other package.
 */
function targetOf(specifier, importer) {
  if (specifier.startsWith('.')) {
    return inCheckout(resolve(dirname(importer), specifier)).replace(/\.[jt]s$/, '');
  }

  if (isBuiltin(specifier)) return 'node';
  return isIn(specifier, 'electron') ? 'electron' : undefined;
}

/** @type {import('eslint').Rule.RuleModule} */
export const importDirections = {
  meta: {
    type: 'problem',
    messages: {
      direction: '{{folder}} may not import {{target}}',
      addon: `Only ${NATIVE} loads the addon`,
    },
  },

  create(context) {
    const file = inCheckout(context.filename);
    const layer = Object.entries(MAY_IMPORT).find(([folder]) => isIn(file, folder));
    if (!layer) return {};

    const [folder, others] = layer;

    /** @param {string} target */
    const isAllowed = (target) =>
      isIn(target, NATIVE)
        ? others.includes(NATIVE)
        : [folder, 'protocol', ...others].some((allowed) => isIn(target, allowed));

    /** @param {{ source?: import('estree').Node | null }} statement */
    function checkImport({ source }) {
      if (source?.type !== 'Literal' || typeof source.value !== 'string') return;

      const target = targetOf(source.value, context.filename);
      if (target !== undefined && !isAllowed(target)) {
        context.report({ node: source, messageId: 'direction', data: { folder, target } });
      }
    }

    /** @param {import('estree').Node} node */
    function checkAddon(node) {
      if (!isIn(file, NATIVE)) context.report({ node, messageId: 'addon' });
    }

    return {
      ImportDeclaration: checkImport,
      ImportExpression: checkImport,
      ExportAllDeclaration: checkImport,
      ExportNamedDeclaration: checkImport,
      TSImportType: checkImport,
      'Literal[value=/h5desk\\.node$/]': checkAddon,
      'TemplateElement[value.raw=/h5desk\\.node$/]': checkAddon,
    };
  },
};
