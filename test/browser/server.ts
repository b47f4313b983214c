import { serveChromium } from '../../scripts/chromium.js';
import { startDevServer } from '../../scripts/dev-server.js';

/** One dev server and one Chromium for all the tests of a suite. */
export default async function serve(project) {
  const server = await startDevServer(project.name);
  const chromium = project.name === 'firefox' ? undefined : await serveChromium();
  project.provide('url', server.resolvedUrls.local[0]);
  project.provide('chromium', chromium?.wsEndpoint());
  return () => Promise.all([server.close(), chromium?.close()]);
}
