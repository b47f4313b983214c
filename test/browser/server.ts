import { createServer } from 'vite';

/** One dev server for all the browser tests. */
export default async function serve(project) {
  const server = await (
    await createServer({ logLevel: 'error', server: { port: 0, watch: { ignored: ['**'] } } })
  ).listen();
  project.provide('url', server.resolvedUrls.local[0]);
  return () => server.close();
}
