export interface Progress {
  report(fraction: number, detail?: string): void;
  done(): void;
}

/** Tells standard error how far a run has come, once it has lasted a second: in place on a terminal, and line by line elsewhere. */
export function startProgress(): Progress {
  const { stderr } = process;
  let next = performance.now() + 1000;
  let shown = false;
  return {
    report(fraction, detail) {
      if (performance.now() < next) return;
      next = performance.now() + (stderr.isTTY ? 100 : 2000);
      shown = true;
      stderr.write(
        `${stderr.isTTY ? '\r' : ''}running: ${Math.floor(fraction * 100)}%${detail ? ` (${detail})` : ''}${stderr.isTTY ? '' : '\n'}`,
      );
    },
    done() {
      if (shown && stderr.isTTY) stderr.write('\r\x1b[K');
    },
  };
}
