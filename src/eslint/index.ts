/**
 * An ESLint preset, which finds what would spoil a rewind or a replay as it is typed.
 * @module escapement/eslint
 */
import { RULES } from './rules.js';

const names = Object.keys(RULES);
const rules = Object.fromEntries(
  Object.entries(RULES).map(([name, create]) => [name, { meta: { type: 'problem', schema: [] }, create }]),
);

/** A flat config with every rule on. Give it the game's files, and for TypeScript, a parser. */
export const preset: {
  readonly name: string;
  readonly plugins: { readonly escapement: object };
  readonly rules: Readonly<Record<string, 'error'>>;
} = {
  name: 'escapement',
  plugins: { escapement: { meta: { name: 'escapement' }, rules } },
  rules: Object.fromEntries(names.map((name) => [`escapement/${name}`, 'error'])),
};
