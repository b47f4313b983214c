import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

const INEXACT =
  'sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh exp expm1 log log2 log10 log1p pow cbrt hypot random'.split(
    ' ',
  );
const HOST =
  'window document navigator performance setTimeout setInterval requestAnimationFrame structuredClone TextDecoder TextEncoder process fetch Intl'.split(
    ' ',
  );

export default ts.config(
  { ignores: ['dist', 'site', '.cache', '**/node_modules', '**/*.tsx'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['src/**'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  {
    // The simulation must give the same bits everywhere, with or without a host.
    files: ['src/**', 'games/**'],
    ignores: [
      'src/{browser,devtools,vite,server,cli}/**',
      'src/plugins/*/page/**',
      'src/plugins/container.ts',
      'src/plugins/net/session/transport.ts',
      'src/loop/profiler.ts',
    ],
    rules: {
      'no-restricted-globals': ['error', ...HOST],
      'no-restricted-properties': [
        'error',
        ...INEXACT.map((property) => ({ object: 'Math', property, message: 'Use `math` or `game.random`.' })),
        { object: 'Date', property: 'now', message: 'Use ticks.' },
      ],
      'no-restricted-syntax': [
        'error',
        { selector: '[callee.name="Date"][arguments.length=0]', message: 'Use ticks.' },
        { selector: '[operator=/^\\*\\*=?$/]', message: 'Use `math.pow`.' },
        {
          selector:
            ':matches(Program, Program > ExportNamedDeclaration) > VariableDeclaration[kind!="const"]',
          message: 'Modules hold no state.',
        },
      ],
    },
  },
);
