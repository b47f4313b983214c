// The declaration of live params. It lies in the definition's `params` under symbols, which survive a spread and which no file holds.
import { EscapementError } from 'escapement';
import { BOOLEAN, checkOptions, FINITE, isObject, must, OBJECT, POSITIVE } from '../rules.js';
import type { Rule } from '../rules.js';

/** A live param's value. */
export type LiveValue = number | boolean | string;

/** What any live param may say of its control. */
export interface LiveOptions {
  /** Default: the param's name. */
  readonly label?: string;
  /** Marks one that only `setup` reads. Changing it starts the run again. */
  readonly restart?: boolean;
}

/** A number in a range. With a whole `min` and `step`, it takes only whole numbers. */
export interface LiveNumber extends LiveOptions {
  readonly value: number;
  readonly min: number;
  readonly max: number;
  readonly step?: number;
}

/** On or off. */
export interface LiveSwitch extends LiveOptions {
  readonly value: boolean;
}

/** One of some strings, or of some numbers. */
export interface LiveChoice extends LiveOptions {
  readonly value: string | number;
  readonly choices: readonly string[] | readonly number[];
}

/** How `live` is told of one param. A bare `true` or `false` is a switch. */
export type LiveParam = LiveNumber | LiveSwitch | LiveChoice | boolean;

/** The params that a declaration stands for. */
export type LiveValues<Declared> = {
  -readonly [Name in keyof Declared]: Declared[Name] extends { readonly choices: readonly (infer Choice)[] }
    ? Choice
    : Declared[Name] extends { readonly value: number }
      ? number
      : boolean;
};

/** A checked declaration. */
export type Declaration = (LiveNumber | LiveSwitch | LiveChoice) & { readonly name: string };

const KEY = 'escapement.live.';
const MAX_CHOICES = 1000;
const ANY: Rule = ['anything', () => true];
const COMMON = {
  value: ANY,
  label: ['a string', (value) => typeof value === 'string'] satisfies Rule as Rule,
  restart: BOOLEAN,
};
const CHOICES: Rule = [
  `a list of 1 to ${MAX_CHOICES} different strings, or of different numbers`,
  (list) =>
    Array.isArray(list) &&
    list.length > 0 &&
    list.length <= MAX_CHOICES &&
    new Set(list).size === list.length &&
    ([...list].every(Number.isFinite) || [...list].every((item) => typeof item === 'string')),
];

/** What a param's values must be. */
export function ruleOf(param: Declaration): Rule {
  if ('choices' in param) {
    const choices: readonly unknown[] = param.choices;
    const listed = choices.map((choice) => JSON.stringify(choice)).join(', ');
    return [`one of ${listed}`, (value) => choices.includes(value)];
  }
  if (!('min' in param)) return BOOLEAN;
  const { min, max, step } = param;
  const whole = Number.isInteger(min) && Number.isInteger(step);
  return [
    `a ${whole ? 'whole ' : ''}number from ${min} to ${max}`,
    (value) => typeof value === 'number' && value >= min && value <= max && (!whole || value % 1 === 0),
  ];
}

function declare(name: string, given: LiveParam): Declaration {
  const call = `live, in ${JSON.stringify(name)}`;
  const param = typeof given === 'boolean' ? { value: given } : given;
  if (!isObject(param as unknown))
    throw new EscapementError(
      'invalid-value',
      `${call}: a control needs a range or choices. Write { value, min, max } or { value, choices }.`,
    );
  if ('choices' in param) {
    must(call, 'choices', checkOptions(call, param, { ...COMMON, choices: ANY }).choices, CHOICES);
  } else if (typeof param.value === 'boolean') {
    checkOptions(call, param as LiveSwitch, COMMON);
  } else {
    const { min, max } = checkOptions(call, param as LiveNumber, {
      ...COMMON,
      min: FINITE,
      max: FINITE,
      step: POSITIVE,
    });
    must(call, 'min', min, FINITE);
    must(call, 'max', max, [`more than min, ${min}`, () => max > min]);
  }
  const copy = 'choices' in param ? { choices: Object.freeze([...param.choices]) } : {};
  const declaration = Object.freeze({ ...param, ...copy, name }) as Declaration;
  must(call, 'value', param.value, ruleOf(declaration));
  return declaration;
}

/** Declares params that have controls, and can change as the game runs. Give the result to the definition's `params`, or spread it there. */
export function live<const Declared extends Readonly<Record<string, LiveParam>>>(
  declared: Declared,
): LiveValues<Declared> {
  const entries = Object.entries(must('live', 'the argument', declared, OBJECT)).flatMap(
    ([name, given]): [PropertyKey, unknown][] => {
      const declaration = declare(name, given);
      return [
        [name, declaration.value],
        [Symbol.for(KEY + name), declaration],
      ];
    },
  );
  return Object.fromEntries(entries) as LiveValues<Declared>;
}

/** Those of a definition's params that are live, in its order. */
export const declarationsIn = (params: object): Declaration[] =>
  Object.keys(params).flatMap((name) => (Reflect.get(params, Symbol.for(KEY + name)) as Declaration) ?? []);
