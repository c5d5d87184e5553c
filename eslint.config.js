import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// Each folder of src may import only from those after it.
const LAYERS = [
  'commands',
  'cli',
  'stages',
  'cluster',
  'search',
  'report',
  'formats',
  'streams',
  'study',
  'stats',
  'core',
];

const importsPointDown = LAYERS.slice(1).map((layer, index) => ({
  files: [`src/${layer}/**/*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${LAYERS.slice(0, index + 1).join('|')})/`,
            message: `src/${layer} may not import from a layer above it.`,
          },
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      // Typed-array loops index within bounds by construction.
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },
  // AssemblyScript's number types are aliases to TypeScript but distinct to its own compiler, which checks them.
  {
    files: ['src/search/kernel/assembly/**'],
    extends: [typescript.configs.disableTypeChecked],
    // Its 64-bit literals are exact.
    rules: { 'no-loss-of-precision': 'off' },
  },
  importsPointDown,
);
