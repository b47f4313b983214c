import { isObject } from '../../rules.js';
import { refuse } from '../files/refuse.js';

/** The furthest that anything may lie from the origin, and the most that anything may measure, in pixels. */
const FAR = 0x7fffffff;

/** An object of a file's JSON, which knows its place there. Each getter checks a key; a `fallback` stands for none or `null`. */
export class Entry {
  private readonly json: Record<string, unknown>;

  constructor(
    json: unknown,
    readonly url: string,
    readonly place = '',
  ) {
    this.json = isObject(json)
      ? json
      : this.refuse('it must be a JSON object. Save the project again in LDtk.');
  }

  refuse(problem: string): never {
    return refuse(this.url, this.place, problem);
  }

  raw(key: string): unknown {
    return this.json[key] ?? null;
  }

  has(key: string): boolean {
    return this.raw(key) !== null;
  }

  text(key: string, fallback?: string): string {
    const value = this.json[key] ?? fallback;
    return typeof value === 'string' ? value : this.wrong(key, 'a string');
  }

  path(key: string): string {
    return this.text(key) || this.wrong(key, 'the path of a file');
  }

  number(key: string, fallback?: number, low = -FAR, high = FAR): number {
    const value = this.json[key] ?? fallback;
    if (typeof value === 'number' && value >= low && value <= high) return value;
    return this.wrong(key, `a number from ${low} to ${high}`);
  }

  whole(key: string, low: number, fallback?: number): number {
    const value = (this.json[key] ?? fallback) as number;
    if (Number.isInteger(value) && value >= low && value <= FAR) return value;
    return this.wrong(key, `a whole number from ${low} to ${FAR}`);
  }

  /** From 0 to 1. */
  share(key: string, fallback: number): number {
    return this.number(key, fallback, 0, 1);
  }

  color(key: string): string {
    const value = this.text(key);
    return /^#[\da-f]{6}$/i.test(value) ? value.toLowerCase() : this.wrong(key, 'a colour such as "#ff8800"');
  }

  numbers(key: string, count: number, fallback?: number[]): number[] {
    const value = this.json[key] ?? fallback;
    const fits = (each: unknown): boolean => typeof each === 'number' && Math.abs(each) <= FAR;
    if (Array.isArray(value) && value.length === count && value.every(fits)) return value;
    return this.wrong(key, `a list of ${count} numbers`);
  }

  list(key: string): unknown[] {
    const value = this.json[key] ?? [];
    return Array.isArray(value) ? value : this.wrong(key, 'a list');
  }

  child(key: string): Entry {
    return this.inner(this.json[key], `"${key}"`);
  }

  /** The objects of a list, each known as `what` with its identifier, or else its index. */
  children(key: string, what: string): Entry[] {
    return this.list(key).map((json, i) => {
      const name = isObject(json) && (json.identifier ?? json.__identifier);
      return this.inner(json, typeof name === 'string' ? `${what} "${name}"` : `${what} ${i}`);
    });
  }

  private inner(json: unknown, step: string): Entry {
    return new Entry(json, this.url, this.place ? `${this.place}, ${step}` : step);
  }

  private wrong(key: string, what: string): never {
    const found = this.has(key) ? 'is not' : 'is missing';
    return this.refuse(`"${key}" must be ${what}, but ${found}. Save the project again in LDtk.`);
  }
}
