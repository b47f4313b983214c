// Takes the gallery's picture of each game, and the README's of the devtools. Name games to take only theirs.
import { writeFileSync } from 'node:fs';
import { launchChromium } from './chromium.js';
import { DEMOS } from './demos.js';
import { startDevServer } from './dev-server.js';

const server = await startDevServer();
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });

// The first page waits while vite compiles the engine.
page.setDefaultTimeout(120_000);

const asked = process.argv.slice(2);
for (const name of asked.length > 0 ? asked : Object.keys(DEMOS)) {
  await page.goto(`${server.resolvedUrls.local[0]}?game=${name}&seed=7`);
  await page.waitForFunction(() => window.escapement);
  const picture = await page.evaluate(async (name) => {
    const view = window.escapement;
    const { DEMOS } = await import('/scripts/demos.js');
    view.game.loop.stop();
    view.game.seek(0);
    view.game.profiler.reset();
    DEMOS[name](view.game);
    view.render();
    const height = Math.round((600 * view.game.height) / view.game.width);
    const canvas = Object.assign(document.createElement('canvas'), { width: 600, height });
    Object.assign(canvas.getContext('2d'), { imageSmoothingQuality: 'high' }).drawImage(
      view.canvas,
      0,
      0,
      600,
      height,
    );
    return canvas.toDataURL('image/webp', 0.85);
  }, name);
  writeFileSync(`gallery/pictures/${name}.webp`, Buffer.from(picture.split(',')[1], 'base64'));
  await page.waitForTimeout(400);
  if (name === 'platformer') await page.screenshot({ path: 'docs/devtools.png' });
}
await browser.close();
await server.close();
