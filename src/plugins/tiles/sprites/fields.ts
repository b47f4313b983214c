import { isObject, FINITE, whole } from '../../rules.js';
import type { Rule } from '../../rules.js';
import { refuse } from '../files/refuse.js';
import { MAX_SIDE } from '../files/pictures.js';

export const STRING: Rule = ['a string', (value: unknown): boolean => typeof value === 'string'];
export const LIST: Rule = ['a list', Array.isArray];

/** An object of a JSON file, whose fields are checked as they are read. */
export class Fields {
  readonly values: Readonly<Record<string, unknown>>;

  constructor(
    readonly url: string,
    readonly place: string,
    value: unknown,
    private readonly path = '',
  ) {
    this.values = isObject(value)
      ? value
      : this.refuse(`${path.slice(0, -1) || 'it'} must be an object. Export the sheet again.`);
  }

  has(key: string): boolean {
    return Object.hasOwn(this.values, key) && this.values[key] !== null;
  }

  /** Without a `fallback`, the field must be there. */
  get<T>(key: string, rule: Rule, fallback?: T): T {
    return this.checked(key, this.has(key) ? this.values[key] : fallback, rule);
  }

  /** The tools write some numbers as strings. */
  number(key: string, rule = FINITE, fallback?: number): number {
    const value = this.has(key) ? this.values[key] : fallback;
    return this.checked(key, typeof value === 'string' && value.trim() ? Number(value) : value, rule);
  }

  pixels(key: string, least = 0): number {
    return this.number(key, whole(least, MAX_SIDE));
  }

  /** One that is missing counts as empty. */
  child(key: string): Fields {
    return new Fields(this.url, this.place, this.values[key] ?? {}, `${this.path}${key}.`);
  }

  refuse(problem: string): never {
    return refuse(this.url, this.place, problem);
  }

  private checked<T>(key: string, value: unknown, [what, test]: Rule): T {
    if (test(value)) return value as T;
    const found = this.values[key];
    const shown = typeof found === 'object' && found ? 'not' : JSON.stringify(found)?.slice(0, 40);
    return this.refuse(
      `${this.path}${key} must be ${what}, but is ${shown ?? 'missing'}. Export the sheet again.`,
    );
  }
}
