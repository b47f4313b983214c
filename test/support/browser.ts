import { afterAll, afterEach, beforeAll, expect, inject } from 'vitest';
import { launchChromium } from '../../scripts/chromium.js';

/** Starts Chromium for a file of tests, and returns the function that opens a page. An uncaught error in one fails the test. */
export function useBrowser(args) {
  let browser;
  const errors = [];
  beforeAll(async () => void (browser = await launchChromium(args)));
  afterAll(() => browser?.close());
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(errors.splice(0)).toEqual([]);
  });
  return async (path = 'test/browser/page.html', { before, ...options } = {}) => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
    page.on('pageerror', (error) => errors.push(error.stack));
    if (before) await page.addInitScript(before);
    await page.goto(new URL(path, inject('url')).href);
    if (path.includes('?game=')) await page.waitForFunction(() => window.escapement);
    return page;
  };
}

export const press = (page, name) => page.getByRole('button', { name, exact: true }).last().click();

/** Where a stage point of the devtools' game is in the window. */
export const onScreen = (page, x, y) =>
  page.evaluate(
    ([stageX, stageY]) => {
      const { canvas, game } = window.escapement;
      const { left, top, width, height } = canvas.getBoundingClientRect();
      return [left + (stageX / game.width) * width, top + (stageY / game.height) * height];
    },
    [x, y],
  );

export const poll = (page, read, argument) => expect.poll(() => page.evaluate(read, argument));
