import { createServer } from 'vite';

/** Serves the project on a free port. No file is watched, so a write cannot reload a page that is in use. */
export async function startDevServer() {
  const server = await createServer({ logLevel: 'error', server: { port: 0, watch: { ignored: ['**'] } } });
  return server.listen();
}
