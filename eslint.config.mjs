import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { importDirections } from './scripts/checks/import-directions.mjs';

const PRODUCT = ['{main,preload,protocol,renderer}/**/*.{ts,tsx}'];
const SCRIPTS = ['scripts/**/*.{mjs,cjs}', '*.mjs'];

export default defineConfig(
  globalIgnores(['dist', 'native', 'release', 'test-results']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: [...PRODUCT, ...SCRIPTS],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: {
      parserOptions: {
        project: ['', '.preload', '.renderer', '.scripts'].map((part) => `tsconfig${part}.json`),
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: {
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: PRODUCT,
    plugins: { h5desk: { rules: { 'import-directions': importDirections } } },
    rules: {
      'h5desk/import-directions': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  {
    files: ['renderer/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': { rules: reactHooks.rules } },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  // tsc knows Node's globals, and checks the names in scripts.
  { files: SCRIPTS, rules: { 'no-undef': 'off' } },
  {
    files: ['**/*.cjs'],
    rules: {
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/unbound-method': 'off',
    },
  },
  // Playwright reads a fixture's needs from its destructured parameter, even an empty one.
  { files: ['test/e2e/**'], rules: { 'no-empty-pattern': 'off' } },
);
