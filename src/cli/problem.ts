export const EXIT = { ok: 0, gameFailed: 1, badInput: 2 } as const;

/** Something wrong with the command line or the files that it names. */
export class UsageError extends Error {
  readonly code = 'usage';
}

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The lines of an error's stack that are in the game's own code. */
export function framesOf(error: unknown): string[] {
  const engine = new URL('..', import.meta.url).pathname;
  const lines = error instanceof Error ? (error.stack ?? '').split('\n') : [];
  return lines.filter(
    (line) => /^\s+at .*:\d/.test(line) && !line.includes(engine) && !line.includes('node:'),
  );
}
