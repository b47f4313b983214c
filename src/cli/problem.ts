import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';

export const EXIT = { ok: 0, gameFailed: 1, badInput: 2 } as const;

/** Something wrong with the command line or the files that it names. */
export class UsageError extends Error {
  readonly code = 'usage';
}

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

interface BuildError {
  readonly id?: string;
  readonly loc?: { readonly file?: string; readonly line: number; readonly column: number };
  readonly message: string;
}

/** Like `reasonOf`, but for a failed build it gives each error with its place, and without the bundler's stack. */
export function describeFailure(failure: unknown): string {
  const errors = (failure as { errors?: BuildError[] } | undefined)?.errors;
  if (!Array.isArray(errors)) return reasonOf(failure);
  return errors
    .map(({ id, loc, message }) => {
      const file = loc?.file ?? id;
      const place = file && loc ? `${relative('.', file)}:${loc.line}:${loc.column + 1}: ` : '';
      return (
        place +
        stripVTControlCharacters(String(message))
          .replace(/\n\s+at .*/g, '')
          .trim()
      );
    })
    .join('\n');
}

/** The lines of an error's stack that are in the game's own code. */
export function framesOf(error: unknown): string[] {
  const engine = new URL('..', import.meta.url);
  // A frame names its file by URL, or by path if it has been through a source map.
  const hidden = [engine.href, fileURLToPath(engine), 'node:'];
  const lines = error instanceof Error ? (error.stack ?? '').split('\n') : [];
  return lines.filter((line) => /^\s+at .*:\d/.test(line) && !hidden.some((part) => line.includes(part)));
}
