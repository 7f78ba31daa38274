import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A layer may import from those before it only. `lab` and `cli` both stand at the end. */
const LAYERS = [
  'kernels',
  'linalg',
  'domain',
  'problem',
  'formats',
  'physics',
  'formulation',
  'discretise',
  'solvers',
  'optimise',
  'results',
  'study',
];
const DOM = ['window', 'document', 'localStorage', 'indexedDB', 'navigator', 'location'];
const NODE = ['process', 'Buffer', 'require'];

function layer(name, forbiddenLayers, forbiddenGlobals) {
  const patterns = [
    { regex: `^(\\.\\./)+(${forbiddenLayers.join('|')})/`, message: 'Wrong layer.' },
  ];
  if (name !== 'cli') patterns.push({ regex: '^node:', message: 'Only cli knows Node.' });
  return {
    files: [`src/${name}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...forbiddenGlobals],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', '.cache', 'test-results'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      'no-eval': 'error',
      'no-new-func': 'error',
      'no-implied-eval': 'error',
      eqeqeq: 'error',
      // A plain import of a type would load a lazy part of the page at once.
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
    },
  },
  {
    files: ['src/**', 'workers/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  // AssemblyScript has no coercing equality.
  { files: ['src/kernels/assembly/**'], rules: { eqeqeq: 'off' } },
  ...LAYERS.map((name, k) =>
    layer(name, [...LAYERS.slice(k + 1), 'lab', 'cli'], [...DOM, ...NODE]),
  ),
  layer('lab', ['cli'], NODE),
  {
    ...layer('lab', ['cli', 'views', 'panels'], NODE),
    files: ['src/lab/{state,edits,geometry}/**'],
  },
  layer('cli', ['lab'], DOM),
  { files: ['src/lab/**'], ...reactHooks.configs.flat.recommended },
);
