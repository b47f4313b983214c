import { build } from 'esbuild';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { launchChromium } from '../../scripts/chromium.js';
import { getShell } from '../../scripts/get-shells.js';

/** One for each scene and its rules. If one changes, so has the simulation, and users' replays may no longer play. */
const HASHES = [
  '5852cf64fd56b987',
  'c737bfaa7054e30b',
  '33e41234de084e81',
  'a0b06801f7e16690',
  'dcc0e4acdd58f33a',
  'f8a0abc7f7ecf10c',
  '1736dddd7e61062e',
  'd777c54419213670',
];
const BUNDLE = '.cache/engines.js';

beforeAll(() =>
  build({
    entryPoints: ['test/engines/scene.ts'],
    bundle: true,
    outfile: BUNDLE,
    footer: { js: 'outcome.catch(String).then((text) => (globalThis.console?.log ?? print)(text));' },
  }),
);

const inShell = async (path) => (await promisify(execFile)(path, [BUNDLE])).stdout;

async function inChromium() {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ path: BUNDLE });
    return await page.evaluate(() => globalThis.outcome);
  } finally {
    await browser.close();
  }
}

test.concurrent.each([
  ['Node', () => inShell(process.execPath)],
  ['Chromium', inChromium],
  ['JavaScriptCore', () => inShell(getShell('JavaScriptCore'))],
  ['SpiderMonkey', () => inShell(getShell('SpiderMonkey'))],
])(
  '%s reaches the committed hashes, straight, after a seek and from a replay',
  async (_, run) => {
    expect(JSON.parse(await run())).toEqual(
      HASHES.map((hash) => ({ hashes: [hash, hash, hash], busy: true })),
    );
  },
  600_000,
);
