export const EXIT = { ok: 0, gameFailed: 1, badInput: 2 } as const;

/** Something wrong with the command line or the files that it names. */
export class UsageError extends Error {
  readonly code = 'usage';
}

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
