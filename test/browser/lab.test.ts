// The laboratory's page, and its tab in the devtools.
import { playReplay } from 'escapement';
import { expect, test } from 'vitest';
import { download, poll, press, useBrowser } from '../support/browser.js';
// Under another name, since vitest would rewrite this one in the functions that go to the page.
import { counter as counterInNode } from './lab-game.js';

const open = useBrowser();
const paceOf = (page) => page.getByRole('textbox', { name: 'pace' });
const run = (page, ticks) => page.evaluate((count) => (view.game.run(count), passFrames(2)), ticks);

async function openLab(options) {
  const page = await open(undefined, options);
  await page.evaluate(async () => {
    Object.assign(window, await loadLab());
    stage.style.cssText = '';
    window.view = await mountLab(counter(), stage, {
      autoStart: false,
      seed: 5,
      capacity: 64,
      renderer: 'canvas2d',
    });
  });
  return page;
}

/** How many of the plot's pixels have the line's blue, in the upper half of its right-hand third. */
const inkOf = (page) =>
  page.locator('figure canvas').evaluate((canvas) => {
    const { width, height } = canvas;
    const { data } = canvas.getContext('2d').getImageData((2 * width) / 3, 0, width / 3, height / 2);
    return data.filter((blue, i) => i % 4 === 2 && blue > 220 && data[i - 2] < 100 && data[i + 1] > 20)
      .length;
  });

test('a reader goes back, changes a param and sees both futures, then downloads and resets', async () => {
  const page = await openLab();
  await run(page, 100);
  const plot = page.locator('.u-over');
  await plot.click({ position: { x: (await plot.boundingBox()).width * 0.2, y: 40 } });
  await poll(page, () => view.game.tick).toBe(20);
  expect(await inkOf(page)).toBeGreaterThan(30);

  await page.getByRole('slider', { name: 'pace' }).press('ArrowLeft');
  await run(page, 0);
  const control = async () => [
    await paceOf(page).inputValue(),
    await page.getByText('next tick').first().isVisible(),
  ];
  expect(await control()).toEqual(['0', true]);
  for (const [tick, ...shown] of [
    [5, '1', false],
    [20, '0', true],
  ]) {
    await page.getByRole('slider', { name: 'Timeline' }).fill(String(tick));
    await expect.poll(control).toEqual(shown);
  }
  await press(page, 'Step');
  await poll(page, () => [view.game.history.latest, view.game.params.pace]).toEqual([21, 0]);
  await run(page, 79);
  expect(await inkOf(page)).toBeGreaterThan(30);

  const rows = (await download(page, 'Download CSV')).split('\r\n');
  expect([rows[0], rows[1], rows[100], rows.length]).toEqual(["\uFEFFtick,'=count", '1,1', '100,20', 102]);

  await page.getByRole('slider', { name: 'Timeline' }).fill('10');
  await expect.poll(() => paceOf(page).inputValue()).toBe('1');
  await paceOf(page).fill('3');
  await press(page, 'Reset');
  await page.getByRole('combobox', { name: 'from' }).selectOption('100');
  await run(page, 4);
  const replayed = playReplay(counterInNode(), await page.evaluate(() => view.game.exportReplay()));
  expect([replayed.seed, replayed.tick, replayed.state.count]).toEqual([5, 4, 112]);

  await page.evaluate(() => view.reload(counter(2)));
  await expect.poll(() => page.locator('figcaption b').textContent()).toBe('124');
});

test('errors are shown, two pages keep apart on a phone, and destroying one removes it', async () => {
  const page = await openLab({ viewport: { width: 340, height: 700 } });
  await page.getByRole('combobox', { name: 'from' }).selectOption('-1');
  await expect.poll(() => page.getByRole('alert').textContent()).toContain('No debts.');
  expect(await page.getByRole('combobox', { name: 'from' }).inputValue()).toBe('0');
  await paceOf(page).fill('9');
  await press(page, 'Start');
  await expect.poll(() => page.getByRole('alert').textContent()).toContain('Too fast.');
  await paceOf(page).fill('2');
  await press(page, 'Reset');
  await expect.poll(() => page.getByRole('alert').count()).toBe(0);

  await page.evaluate(
    async () =>
      (window.other = await mountLab(counter(), stage, {
        autoStart: false,
        capacity: 64,
        renderer: 'canvas2d',
      })),
  );
  await page.getByRole('checkbox', { name: '<b>lit</b>' }).last().check();
  await press(page, 'Step');
  await run(page, 1);
  await poll(page, () => [view.game.params.lit, other.game.params.lit]).toEqual([false, true]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  expect(await page.evaluate(() => (view.destroy(), other.destroy(), stage.children.length))).toBe(0);

  const failure = (options) =>
    page.evaluate((given) => mountLab(counter(), stage, given).catch(() => stage.children.length), options);
  expect([await failure({ sead: 1 }), await failure({ params: { from: -1 } })]).toEqual([0, 1]);
  expect(await page.getByRole('alert').textContent()).toContain('No debts.');
});

test('a logarithmic plot shows values that are tiny', async () => {
  const page = await open();
  await page.evaluate(async () => {
    const { lab, mountLab } = await loadLab();
    const plugins = [lab({ plots: { Growth: { series: ['size'], log: true } } })];
    const setup = (game) =>
      void game.system('growth', () => game.use(lab()).record('size', Number(`1e${game.tick - 40}`)));
    window.view = await mountLab({ name: 'growth', plugins, setup }, stage, {
      autoStart: false,
      capacity: 64,
      renderer: 'canvas2d',
    });
  });
  await run(page, 30);
  expect(await inkOf(page)).toBeGreaterThan(30);
});

test('a lone value is a dot, and values of any size span their plot', async () => {
  const page = await open();
  const spans = await page.evaluate(async () => {
    const { lab, mountLab } = await loadLab();
    const SERIES = {
      lone: (tick) => (tick === 9 ? 1e-26 : undefined),
      logarithmic: (tick) => (tick === 9 ? 5 : -tick),
      constant: () => 1e40,
      tiny: (tick) => tick * 1e-26,
      huge: (tick) => tick * 1e300,
      offset: (tick) => 1e9 + tick * 1e-5,
    };
    const plots = Object.fromEntries(
      Object.keys(SERIES).map((name) => [name, { series: { [name]: 'red' }, log: name === 'logarithmic' }]),
    );
    const setup = (game) =>
      game.system('record', () => {
        for (const [name, valueAt] of Object.entries(SERIES))
          if (valueAt(game.tick) !== undefined) game.use(lab()).record(name, valueAt(game.tick));
      });
    stage.style.cssText = 'width: 700px';
    const definition = { name: 'sizes', height: 50, plugins: [lab({ plots })], setup };
    const view = await mountLab(definition, stage, { autoStart: false, capacity: 64, renderer: 'canvas2d' });
    view.game.run(20);
    await passFrames(3);
    // How wide and how high the red is.
    return [...stage.firstChild.shadowRoot.querySelectorAll('figure canvas')].map((canvas) => {
      const { width, height, data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const [columns, rows] = [new Set(), new Set()];
      for (let i = 0; i < width * height; i++)
        if (data[4 * i] > 200 && data[4 * i + 1] < 60) {
          columns.add(i % width);
          rows.add(Math.floor(i / width));
        }
      return [columns.size / width, rows.size / height]
        .map((share) => (share > 0.5 ? 'long' : share > 0 ? 'short' : 'none'))
        .join(' ');
    });
  });
  expect(spans).toEqual(['short short', 'short short', 'long short', 'long long', 'long long', 'long long']);
  expect(await page.locator('figcaption b').allTextContents()).toEqual([
    '1e-26',
    '-19',
    '1e40',
    '1.9e-25',
    '1.9e301',
    '1000000000.00019',
  ]);
});

test('a plain mount fetches no plots, and the devtools show them in a tab that outlives a reset', async () => {
  const page = await open();
  const libraries = () =>
    performance.getEntriesByType('resource').filter(({ name }) => /uplot|lil-gui|\/page-/.test(name)).length;
  await page.evaluate(async () => {
    performance.clearResourceTimings();
    window.view = await mount((await loadLab()).counter(), stage, {
      autoStart: false,
      capacity: 64,
      renderer: 'canvas2d',
    });
  });
  await run(page, 50);
  expect(await page.evaluate(libraries)).toBe(0);
  await page.evaluate(() => void attachDevtools(view));
  await page.getByRole('tab', { name: 'Lab' }).click();
  await paceOf(page).fill('0');
  expect(await page.evaluate(libraries)).toBe(3);
  await press(page, 'Reset');
  await run(page, 50);
  expect(await page.locator('figcaption b').textContent()).toBe('0');
  expect(await inkOf(page)).toBeGreaterThan(30);
});
