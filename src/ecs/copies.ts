// A program can hold two copies of the engine, such as the package and standalone.js. Their classes and internal
// names differ, so they know each other's things only by public fields and by keys from `Symbol.for`.
import { fail } from '../errors/error.js';

/** On a handle, its value is the `COPY` of the engine that made it. */
export const HANDLE = Symbol.for('escapement.handle');
export const COPY = Symbol('escapement.copy');

export function refuseOtherCopy(call: string, what: string): never {
  return fail(
    'invalid-value',
    call,
    `${what} comes from another copy of Escapement. Import everything from one copy: either the package or standalone.js, and one version of it.`,
  );
}

/** Says why, if a value that is about to be refused is another copy's handle. */
export function refuseForeignHandle(call: string, value: unknown): void {
  const copy: unknown = Reflect.get(Object(value), HANDLE);
  if (copy !== undefined && copy !== COPY) refuseOtherCopy(call, `the handle ${String(value)}`);
}
