import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';

const open = useBrowser();

test.each(['webgl2', 'canvas2d'])(
  '%s draws layers and skins, under the camera and after a seek',
  async (renderer) => {
    const page = await open();
    const logged = [];
    page.on('console', (message) => message.type() === 'error' && logged.push(message.text()));
    const seen = await page.evaluate(async (renderer) => {
      const Spotted = defineComponent('Spotted', {});
      const paint = definePlugin({
        name: 'paint',
        install(game, host) {
          host.layer({ draw: () => null.x });
          host.layer({
            draw(brush) {
              brush.rect(0, 0, 200, 100, { fill: game.tick < 5 ? '#f00' : '#0f0' });
              brush.polygon([300, 0, 400, 0, 300, 100], { fill: '#0ff' });
              brush.line([0, 300, 100, 300], { stroke: '#f0f', lineWidth: 10 });
              window.inView = brush.view;
            },
          });
          host.skin(Spotted, {
            draw: (brush) => brush.circle(25, 25, 10, { fill: game.tick < 5 ? '#ff0' : '#fff' }),
          });
        },
      });
      const setup = (game) =>
        void game.add.rect({ x: 100, y: 0, width: 50, height: 50, fill: '#00f' }).with(Spotted);
      const { game } = await show(
        setup,
        { renderer, autoStart: false, history: true },
        { plugins: [paint], background: '#000' },
      );
      const scale = view.canvas.width / game.width;
      const colors = (dx = 0) =>
        [
          [60, 50],
          [105, 5],
          [125, 25],
          [310, 10],
          [390, 90],
          [70, 300],
        ]
          .map(([x, y]) =>
            pixelAt(Math.round((x - dx) * scale), Math.round(y * scale))
              .slice(0, 3)
              .map((value) => (value >> 4).toString(16))
              .join(''),
          )
          .join(' ');
      const results = [colors()];
      game.run(10);
      results.push(colors());
      game.seek(2);
      results.push(colors());
      game.camera.x += 50;
      return [...results, colors(50), Math.round(inView.x), Math.round(inView.width)];
    }, renderer);
    const first = 'f00 00f ff0 0ff 000 f0f';
    expect(seen).toEqual([first, '0f0 00f fff 0ff 000 f0f', first, first, 50, 800]);
    expect(logged.filter((text) => text.includes('"paint" failed in draw'))).toHaveLength(1);
  },
);

test('mount and reload load from the network, the panel shows its state, and each game frees what it owns', async () => {
  const page = await open();
  let gust = '2';
  await page.route('**/wind.txt', (route) => route.fulfill(gust ? { body: gust } : { status: 404 }));
  await page.evaluate(async () => {
    window.owned = 0;
    window.wind = definePlugin({
      name: 'wind',
      load: async (host) => Number(new TextDecoder().decode(await host.read('wind.txt'))),
      install(game, host, gust) {
        const air = { speed: 0 };
        host.keep({ save: () => ({ ...air }), load: (saved) => Object.assign(air, saved) });
        host.own((window.owned++, { free: () => window.owned-- }));
        game.system('wind', () => void (air.speed += gust));
        return air;
      },
    });
    window.definition = { name: 'kite', plugins: [wind], setup() {} };
    attachDevtools((window.view = await mount(definition, stage, { autoStart: false })));
    view.game.run(21);
  });
  await page.getByRole('tab', { name: 'State' }).click();
  await expect.poll(() => page.getByRole('tabpanel').innerText()).toMatch(/Plugins[^]*wind/i);
  const reload = () =>
    page.evaluate(async () => [
      await view.reload(definition).catch(({ code }) => code),
      view.game.use(wind).speed,
      owned,
    ]);
  gust = '3';
  expect(await reload()).toEqual([undefined, 63, 1]);
  gust = '';
  expect(await reload()).toEqual(['asset-failed', 63, 1]);
  expect(await page.evaluate(() => (view.destroy(), owned))).toBe(0);
});
