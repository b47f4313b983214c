import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from './npm.js';
import { root, visit } from './support.js';

test('the built gallery works from a sub-path, at phone width', async () => {
  const outDir = join(root, 'site');
  // Within this process, NODE_ENV would make it a development build.
  await run('.', process.execPath, 'node_modules/vite/bin/vite.js', 'build', '--outDir', outDir);
  const page = await visit(outDir, { viewport: { width: 360, height: 700 } });
  const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  await expect
    .poll(() =>
      page.evaluate(
        () => [...document.querySelectorAll('.card img')].filter((image) => image.naturalWidth > 0).length,
      ),
    )
    .toBe(readdirSync('games').length);
  expect(await overflow()).toBe(0);
  await page.getByRole('link', { name: /Cog Runner/ }).click();
  await page.waitForFunction(() => window.escapement?.game.tick > 10);
  await expect.poll(() => page.locator('.source').count()).toBe(2);
  expect(await overflow()).toBe(0);
  await page.goto(new URL('?game=dungeon', page.url()).href);
  await page.waitForFunction(() => window.escapement?.game.tick > 10);
  await page.goto(new URL('?game=duel', page.url()).href);
  await page.waitForFunction(() => window.escapement?.game.tick > 10);
  await page.getByRole('button', { name: 'Play online' }).click();
  await page.getByText('escapement serve').waitFor();
});
