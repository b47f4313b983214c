import { refuse } from '../files/refuse.js';

export type Fields = Readonly<Record<string, unknown>>;

/** The largest coordinate or size, at which sums and products of them are still exact to a fraction of a pixel. */
export const MAX_NUMBER = 0x100000000;
/** How deep groups, and classes or lists in properties, may nest. */
export const MAX_DEPTH = 32;
const DECIMAL = /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i;

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A number, from JSON or from the text of an attribute, or else NaN. */
export const toNumber = (value: unknown): number =>
  typeof value === 'number' ? value : typeof value === 'string' && DECIMAL.test(value) ? Number(value) : NaN;

export const shown = (value: unknown): string =>
  typeof value === 'object' && value !== null
    ? `${Array.isArray(value) ? 'a list' : 'an object'}`
    : JSON.stringify(typeof value === 'string' ? value.slice(0, 40) : value);

/** A part of a file, in the layout of Tiled's JSON. It checks each field that is asked for, and knows its place for errors. */
export class Item {
  constructor(
    readonly fields: Fields,
    readonly url: string,
    readonly place = '',
  ) {}

  refuse(problem: string): never {
    return refuse(this.url, this.place, problem);
  }

  wrong(name: string, wanted: string): never {
    const found = this.has(name) ? `is ${shown(this.fields[name])}` : 'is missing';
    return this.refuse(
      `"${name}" ${found}, and must be ${wanted}. Mend it, or save the file again in Tiled.`,
    );
  }

  has(name: string): boolean {
    return (this.fields[name] ?? null) !== null;
  }

  /** Without a fallback, the field must be there. */
  number(name: string, fallback?: number): number {
    const value = toNumber(this.fields[name] ?? fallback);
    return Math.abs(value) <= MAX_NUMBER ? value + 0 : this.wrong(name, `a number within ±${MAX_NUMBER}`);
  }

  whole(name: string, least: number, fallback?: number): number {
    const value = toNumber(this.fields[name] ?? fallback);
    if (Number.isInteger(value) && value >= least && value < MAX_NUMBER) return value + 0;
    return this.wrong(name, `a whole number from ${least} to ${MAX_NUMBER - 1}`);
  }

  text(name: string, fallback = ''): string {
    const value = this.fields[name] ?? fallback;
    return typeof value === 'string' ? value : this.wrong(name, 'text');
  }

  flag(name: string, fallback = false): boolean {
    const index = [false, 0, '0', 'false', true, 1, '1', 'true'].indexOf(
      (this.fields[name] ?? fallback) as string,
    );
    return index < 0 ? this.wrong(name, 'true or false') : index > 3;
  }

  /** The first of the choices is the default. */
  choice<const T extends string>(name: string, choices: readonly T[]): T {
    const value = (this.text(name) || choices[0]) as T;
    return choices.includes(value) ? value : this.wrong(name, `one of ${choices.join(', ')}`);
  }

  /** As `#rrggbb` or `#rrggbbaa`. Tiled puts the alpha first. */
  color(name: string): string | null {
    const text = this.text(name).toLowerCase();
    if (text === '') return null;
    const [, alpha = 'ff', rgb] =
      /^#?([\da-f]{2})?([\da-f]{6})$/.exec(text) ?? this.wrong(name, '#rrggbb or #aarrggbb');
    return `#${rgb}${alpha === 'ff' ? '' : alpha}`;
  }

  /** Tiled 1.9 wrote `class` for tiles and objects, and every other version `type`. */
  get class(): string {
    return this.text('class') || this.text('type');
  }

  child(name: string): Item {
    const fields = this.fields[name] ?? {};
    return isFields(fields) ? new Item(fields, this.url, this.place) : this.wrong(name, 'an object');
  }

  /** With `what`, such as `layer`, each is a place of its own, known by its name or id. */
  list(name: string, what = ''): Item[] {
    const all = this.fields[name] ?? [];
    if (!Array.isArray(all) || !all.every(isFields)) return this.wrong(name, 'a list of objects');
    return all.map((fields, i) => {
      const label = fields.name ? shown(fields.name) : toNumber(fields.id) >= 0 ? toNumber(fields.id) : i + 1;
      return what ? this.within(`${what} ${label}`, fields) : new Item(fields, this.url, this.place);
    });
  }

  within(place: string, fields = this.fields): Item {
    return new Item(fields, this.url, this.place ? `${this.place}, ${place}` : place);
  }
}
