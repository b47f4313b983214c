import { isLoopback } from '../server/origins.js';
import type { ServeOptions } from '../server/serve.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Runs rooms until a signal comes. */
export async function serveUntilStopped(options: ServeOptions, json: boolean): Promise<void> {
  // Loaded here, so that the other commands start without `ws`.
  const { serve } = await import('../server/serve.js');
  const server = await serve(options);
  const { url, port } = server;
  const stopped = new Promise<void>((done) => {
    const stop = (): void => {
      // A second signal then ends the process at once.
      for (const signal of SIGNALS) process.off(signal, stop);
      done();
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });
  process.stdout.write(json ? `${JSON.stringify({ ok: true, url, port })}\n` : `Rooms are open at ${url}\n`);
  if (!options.origins && !isLoopback(new URL(url).hostname))
    process.stderr.write(
      'escapement: the pages of any site may use these rooms. Name yours with --origin.\n',
    );
  await stopped;
  await server.close();
}
