// On Windows a file cannot be replaced or removed while another program has it open, and a spreadsheet does not even
// let it be added to. A virus scanner or an indexer opens each new file for a moment.

/** The waits between attempts, in milliseconds. */
const WAITS = [10, 20, 50, 100, 200, 400];

/** Whether an error is one that Windows gives for a file that is open elsewhere. */
export const isBusy = (error: unknown): boolean =>
  ['EBUSY', 'EPERM', 'EACCES'].includes((error as NodeJS.ErrnoException | undefined)?.code ?? '');

/** Does something to a file, and tries again for most of a second while that is busy. */
export function retryWhileBusy<T>(action: () => T): T {
  for (const wait of WAITS) {
    try {
      return action();
    } catch (error) {
      if (!isBusy(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
  return action();
}
