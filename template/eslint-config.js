import { preset } from 'escapement/eslint';
import { parser } from 'typescript-eslint';

export default [
  { ignores: ['dist'] },
  { files: ['src/**/*.{js,ts}'], languageOptions: { parser }, ...preset },
];
