import { startDevServer } from '../../scripts/dev-server.js';

/** One dev server for all the browser tests. */
export default async function serve(project) {
  const server = await startDevServer();
  project.provide('url', server.resolvedUrls.local[0]);
  return () => server.close();
}
