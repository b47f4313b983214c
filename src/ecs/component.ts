import * as check from '../errors/check.js';
import { fail, show } from '../errors/error.js';
import { parseColor } from '../math/color.js';
import type { Color } from '../math/color.js';
import { formatColor } from '../math/format-color.js';
import { refuseForeignHandle } from './copies.js';

/** The typed array that holds each type of field. */
export interface ColumnTypes {
  f64: Float64Array;
  f32: Float32Array;
  i32: Int32Array;
  u32: Uint32Array;
  i16: Int16Array;
  u16: Uint16Array;
  i8: Int8Array;
  u8: Uint8Array;
  /** Reads as `true` or `false` through a handle, and as 1 or 0 in its column. */
  bool: Uint8Array;
  /** Takes any colour through a handle, and is 0xRRGGBBAA in its column. */
  color: Uint32Array;
  /** A handle or `null` through a handle, and an id or 0 in its column. It is cleared when that entity is removed. */
  entity: Uint32Array;
  /** Text, which only a handle reads and writes. */
  string: never;
}

/** What an `entity` field gives and takes. The layer that has the handles fills this in. */
export interface FieldHandles {
  readonly none: null;
}
/** A handle of that kind, or `null`. */
type Handle<Use extends string> = FieldHandles[('none' | Use) & keyof FieldHandles];

/**
 * A field of a component: a type, a type with a default and a range, or a list of names.
 * A list's column holds the index of the name, and its first name is the default.
 */
export type Field =
  | keyof ColumnTypes
  | {
      readonly type: keyof ColumnTypes;
      readonly default?: number | boolean | string;
      readonly min?: number;
      readonly max?: number;
    }
  | readonly string[];

/** The fields of a component, by name. */
export type Fields = Readonly<Record<string, Field>>;

/** The type of a field's column. */
type TypeOf<F> = F extends keyof ColumnTypes
  ? F
  : F extends { type: infer T extends keyof ColumnTypes }
    ? T
    : 'u8';

/** One entity's values for a component. */
export type Values<F extends Fields> = {
  -readonly [K in keyof F]: F[K] extends readonly (infer Name)[]
    ? Name
    : TypeOf<F[K]> extends 'bool'
      ? boolean
      : TypeOf<F[K]> extends 'color'
        ? Color
        : TypeOf<F[K]> extends 'string'
          ? string
          : TypeOf<F[K]> extends 'entity'
            ? Handle<'read'>
            : number;
};

/** Some of those, to be set. */
export type Changes<F extends Fields> =
  Partial<Values<F>> | { [K in keyof F]?: TypeOf<F[K]> extends 'entity' ? Handle<'written'> : Values<F>[K] };

/** A component's data in one world: a typed array for each field, indexed by entity id. */
export type Columns<F extends Fields> = { readonly [K in keyof F]: ColumnTypes[TypeOf<F[K]>] };

/** A kind of data that entities can have. It holds no data itself, so any number of games can share it. */
export interface Component<F extends Fields = Fields> {
  /** The name shown in errors and in the devtools. */
  readonly name: string;
  /** The fields, as they were given to `defineComponent`. */
  readonly fields: F;
  /** @internal */
  readonly layout: readonly FieldLayout[];
  /** @internal */
  readonly traits: Traits;
  /** @internal Where a world keeps its store at hand: a hash of the name. */
  readonly slot: number;
}

/** A query term that matches entities without a component. */
export interface Not {
  /** The component that must be absent. */
  readonly not: Component;
}

/** What a query asks of an entity: to have a component, or `not` to have one. */
export type Term = Component | Not;

export type Column = ColumnTypes[keyof ColumnTypes];

export interface FieldLayout {
  readonly name: string;
  /** `Component.field`, for messages. */
  readonly label: string;
  readonly type: keyof ColumnTypes;
  readonly initial: number;
  readonly min: number;
  readonly max: number;
  readonly whole: boolean;
  readonly names: readonly string[] | undefined;
  /** The default of a `string`. */
  readonly text?: string;
}

/** What a component needs. */
export interface ComponentOptions {
  /** Added along with it, where missing. They cannot be taken away while it is there. */
  readonly requires?: readonly Component[];
  /** The name of the plugin that drives it. Adding it in a game without that plugin is an error. */
  readonly plugin?: string;
}

/** The same, and what only the engine's own components can ask for. */
export interface Traits extends ComponentOptions {
  /** Bookkeeping fields: restored by snapshots, but left out of the hash and the inspector. */
  readonly hidden?: readonly string[];
  /** Its values must agree with other data, so only the engine writes them, and the inspector does not. */
  readonly managed?: boolean;
  /** See `carry`. */
  system?: object;
}

/** Every copy of the engine shares this key. Its value on a component says whether that is built in. */
export const BUILT_IN = Symbol.for('escapement.builtIn');
/** No other copy has this key. */
export const OWN = Symbol('escapement.own');

/** How many stores a world keeps at hand. */
export const SLOTS = 256;

const F32_MAX = 3.4028234663852886e38;
const RANGES: Record<keyof ColumnTypes, readonly [number, number]> = {
  f64: [-Infinity, Infinity],
  f32: [-F32_MAX, F32_MAX],
  i32: [-0x80000000, 0x7fffffff],
  u32: [0, 0xffffffff],
  i16: [-0x8000, 0x7fff],
  u16: [0, 0xffff],
  i8: [-0x80, 0x7f],
  u8: [0, 0xff],
  bool: [0, 1],
  color: [0, 0xffffffff],
  entity: [0, 0],
  string: [0, 0],
};

/** Checks a value for a field, and returns the number that its column stores. */
export function encode(call: string, field: FieldLayout, value: unknown): number {
  const { label: name, names } = field;
  if (names) return names.indexOf(check.oneOf(call, name, value, names));
  if (field.type === 'color') return parseColor(call, value);
  if (field.type === 'bool') return value === 1 || (value !== 0 && check.boolean(call, name, value)) ? 1 : 0;
  return field.whole
    ? check.integer(call, name, value, field.min, field.max)
    : check.between(call, name, value, field.min, field.max);
}

export function decode(field: FieldLayout, stored: number): number | boolean | string {
  if (field.type === 'color') return formatColor(stored);
  return field.names ? field.names[stored] : field.type === 'bool' ? stored !== 0 : stored;
}

function layOut(call: string, name: string, label: string, field: Field): FieldLayout {
  if (name === '__proto__') check.expected(call, 'a field name', 'an ordinary name', name);
  if (Array.isArray(field)) {
    check.integer(call, `the number of names in ${name}`, field.length, 1, 256);
    const names = field.map((each) => check.nonEmpty(call, `a name in ${name}`, each));
    return { name, label, type: 'u8', initial: 0, min: 0, max: names.length - 1, whole: true, names };
  }
  const given = (typeof field === 'object' ? field : { type: field }) as Extract<Field, { type: unknown }>;
  const spec = check.options(call, given, ['type', 'default', 'min', 'max']);
  const type = check.oneOf(call, `the type of ${name}`, spec.type, Object.keys(RANGES)) as keyof ColumnTypes;
  if (type === 'string' || type === 'entity') {
    check.options(call, spec, type === 'string' ? ['type', 'default'] : ['type']);
    const text = check.string(call, `the default of ${name}`, spec.default ?? '');
    return { name, label, type, initial: 0, min: 0, max: 0, whole: true, names: undefined, text };
  }
  const [low, high] = RANGES[type];
  const min = spec.min === undefined ? low : check.between(call, `${name}.min`, spec.min, low, high);
  const max = spec.max === undefined ? high : check.between(call, `${name}.max`, spec.max, min, high);
  const layout = { name, label, type, initial: 0, min, max, whole: type[0] !== 'f', names: undefined };
  const initial = encode(call, layout, spec.default ?? Math.min(Math.max(0, min), max));
  return { ...layout, initial: type === 'f32' ? Math.fround(initial) : initial };
}

function define<F extends Fields>(name: string, fields: F, traits: Traits, builtIn: boolean): Component<F> {
  const call = `defineComponent(${show(name)})`;
  check.nonEmpty('defineComponent', 'the name', name);
  const layout = Object.entries(check.object(call, 'the fields', fields)).map(([key, field]) =>
    layOut(call, key, `${name}.${key}`, field),
  );
  const slot = [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % SLOTS, 0);
  const marks = { [BUILT_IN]: { value: builtIn }, [OWN]: { value: true } };
  return Object.freeze(Object.defineProperties({ name, fields, layout, traits, slot }, marks));
}

export function defineBuiltIn<const F extends Fields>(
  name: string,
  fields: F,
  traits: Traits = {},
): Component<F> {
  return define(name, fields, traits, true);
}

/**
 * Defines a component. With no fields it is a tag.
 *
 * @example
 * const Health = defineComponent('Health', { points: { type: 'i32', default: 3 }, shield: 'f64' });
 */
export function defineComponent<const F extends Fields = Record<never, Field>>(
  name: string,
  fields?: F,
  options: ComponentOptions = {},
): Component<F> {
  const call = 'defineComponent';
  const { requires, plugin } = check.options(call, options, ['requires', 'plugin']);
  if (plugin !== undefined) check.nonEmpty(call, 'plugin', plugin);
  if (requires !== undefined && !Array.isArray(requires))
    check.expected(call, 'requires', 'an array', requires);
  const needs = requires && {
    requires: Array.from(requires, (other: Component) => checkComponent(call, other)),
  };
  return define(name, fields ?? ({} as F), { ...options, ...needs }, false);
}

export const failWithoutPlugin = (call: string, component: Component): never =>
  fail(
    'invalid-state',
    call,
    `${component.name} needs its plugin. Add \`${component.traits.plugin}()\` to the definition's plugins.`,
  );

/** A query term for entities that lack `component`. */
export function not(component: Component): Not {
  return { not: checkComponent('not', component) };
}

export function checkComponent<C extends Component>(call: string, value: C): C {
  if ((value as { [BUILT_IN]?: boolean } | undefined)?.[BUILT_IN] !== undefined) return value;
  // The first release marked nothing. Its names are given as strings, which no build shortens.
  if (Array.isArray(Reflect.get(Object(value), 'layout'))) return value;
  refuseForeignHandle(call, value);
  return fail('invalid-value', call, `expected a component from defineComponent, but got ${show(value)}.`);
}
