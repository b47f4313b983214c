import { buffer } from 'node:stream/consumers';
import { afterAll, afterEach, beforeAll, expect, inject } from 'vitest';
import { connectToChromium, launchChromium } from '../../scripts/chromium.js';
import { launchFirefox } from '../../scripts/firefox.js';

export const inFirefox = inject('browser') === 'firefox';

/** Puppeteer's page, with as much of Playwright's interface as the tests for both browsers use. */
async function newFirefoxPage(browser, { viewport, deviceScaleFactor }) {
  const page = await (await browser.createBrowserContext()).newPage();
  await page.setViewport({ ...viewport, deviceScaleFactor });
  // Here the space bar goes by its key, and not by its code.
  for (const action of ['down', 'up']) {
    const send = page.keyboard[action].bind(page.keyboard);
    page.keyboard[action] = (key) => send(key === 'Space' ? ' ' : key);
  }
  page.keyboard.press = (key) => page.keyboard.down(key).then(() => page.keyboard.up(key));
  return Object.assign(page, { addInitScript: page.evaluateOnNewDocument });
}

/**
 * Gets the project's browser for a file of tests, and returns the function that opens a page. An uncaught error in
 * one fails the test. With `args`, the file has a Chromium of its own. `preferences` are Firefox's.
 */
export function useBrowser(args, preferences) {
  let browser;
  const [errors, contexts, sharedPages] = [[], [], new Map()];
  beforeAll(async () => {
    if (inFirefox) browser = await launchFirefox(preferences);
    else browser = await (args ? launchChromium(args) : connectToChromium(inject('chromium')));
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    for (const context of contexts.splice(0)) await context.close();
    for (const page of sharedPages.values()) await page.evaluate(() => destroyViews());
    expect(errors.splice(0)).toEqual([]);
  });
  return async (path = 'test/browser/page.html', { before, shared, ...given } = {}) => {
    // A `shared` page of page.html serves all the file's tests that ask for it alike. They may leave only views in it.
    const key = `${before} ${JSON.stringify(given)}`;
    if (shared && sharedPages.has(key)) return sharedPages.get(key);
    const options = { viewport: { width: 1280, height: 720 }, ...given };
    const page = await (inFirefox ? newFirefoxPage(browser, options) : browser.newPage(options));
    if (shared) sharedPages.set(key, page);
    else contexts.push(inFirefox ? page.browserContext() : page.context());
    page.on('pageerror', (error) => errors.push(error.stack));
    if (before) await page.addInitScript(before);
    await page.goto(new URL(path, inject('url')).href);
    if (path.includes('?game=')) await page.waitForFunction(() => window.escapement);
    return page;
  };
}

export const press = (page, name) => page.getByRole('button', { name, exact: true }).last().click();

/** The text of the file that a button downloads. */
export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, name)]);
  return (await buffer(await file.createReadStream())).toString();
}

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
