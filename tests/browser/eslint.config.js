// Paths are relative to the repository's root, where .ci/browser runs eslint.
import js from '@eslint/js';
import stylistic from '@stylistic/eslint-plugin';
import globals from 'globals';

export default [
  js.configs.recommended,
  stylistic.configs.customize({ semi: true, braceStyle: '1tbs' }),
  {
    languageOptions: { globals: { ...globals.browser, L: 'readonly', uPlot: 'readonly' } },
    rules: {
      '@stylistic/arrow-parens': ['error', 'as-needed'],
      '@stylistic/list-style': 'off',
      '@stylistic/max-len': ['error', 140],
      'eqeqeq': 'error',
      'max-lines': ['error', 300],
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map(property => ({ property, message: 'Users\' text must stay text.' })),
      ],
      'no-shadow': 'error',
      'no-unused-vars': ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_' }],
      'prefer-const': 'error',
    },
  },
  { files: ['tests/browser/**'], languageOptions: { globals: globals.node } },
];
