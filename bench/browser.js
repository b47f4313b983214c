import { build } from 'esbuild';
import { createServer } from 'node:http';
import { launchChromium } from '../scripts/chromium.js';

/** Serves a bundle of `entry` in an isolated page, whose clock is fine, and gives `use` a function that opens it. */
export async function withPage(entry, use, { production = true } = {}) {
  const alias = { escapement: './dist/index.js', 'escapement/browser': './dist/browser/index.js' };
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minifySyntax: true,
    format: 'esm',
    write: false,
    alias,
    tsconfigRaw: {},
    define: production ? { 'import.meta.env': '{ "PROD": true }' } : {},
    logLevel: 'error',
  });
  const server = createServer((request, response) => {
    const script = request.url === '/bundle.js';
    response.writeHead(200, {
      'Content-Type': script ? 'text/javascript' : 'text/html',
      'Cross-Origin-Opener-Policy': 'same-origin',
      'Cross-Origin-Embedder-Policy': 'require-corp',
    });
    response.end(
      script
        ? outputFiles[0].contents
        : '<!doctype html><body style="margin:0"><div style="width:800px;height:600px"></div><script type="module" src="/bundle.js"></script>',
    );
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const browser = await launchChromium();
  try {
    await use(async (options) => {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${server.address().port}/`);
      const result = await page.evaluate((given) => window.measure(given), options);
      await page.close();
      return result;
    });
  } finally {
    await browser.close();
    server.close();
  }
}
