// What comes out of the speakers, as an analyser on howler's output hears it.
import { expect, test } from 'vitest';
import { inFirefox, poll, useBrowser } from '../support/browser.js';

const open = useBrowser(['--autoplay-policy=document-user-activation-required'], {
  'media.autoplay.default': 1,
  'media.autoplay.block-webaudio': true,
});

/** Runs in the page. A driver's own calls may count as a click, so this begins by itself. */
function begin({ policy, muted }) {
  const tone = (seconds) => {
    const count = seconds * 8000;
    const header = [
      0x46464952,
      36 + count,
      0x45564157,
      0x20746d66,
      16,
      0x10001,
      8000,
      8000,
      0x80001,
      0x61746164,
      count,
    ];
    const bytes = [
      ...new Uint8Array(Uint32Array.from(header).buffer),
      ...Array.from({ length: count }, (_, i) => 128 + 100 * Math.sin(i * (Math.PI / 10))),
    ];
    return `data:audio/wav;base64,${btoa(String.fromCharCode(...bytes))}`;
  };
  addEventListener('load', async () => {
    if (policy)
      document.head.append(
        Object.assign(document.createElement('meta'), {
          httpEquiv: 'Content-Security-Policy',
          content: policy,
        }),
      );
    const sounds = { hum: tone(0.25), blip: tone(0.05), file: '/games/platformer/music.wav' };
    const setup = (game) => {
      game.sound.muted = Boolean(muted);
      game.onMessage('play', ([name, options]) => game.sound.play(name, options));
      game.system(
        'keys',
        () => (game.input.isDown('Escape') || game.input.pointer.pressed) && game.sound.play('file'),
      );
    };
    await show(setup, { renderer: 'canvas2d' }, { assets: { sounds } });
    while (!window.Howler?._howls.every((howl) => howl.state() === 'loaded')) await passFrames(1);
    const analyser = Object.assign(Howler.ctx.createAnalyser(), { fftSize: 1024 });
    const samples = new Float32Array(1024);
    Howler.masterGain.connect(analyser);
    window.level = () => (analyser.getFloatTimeDomainData(samples), Math.max(...samples));
    window.loudest = 0;
    setInterval(() => (window.loudest = Math.max(window.loudest, level())), 5);
    window.until = async (test) => {
      for (const end = performance.now() + 5000; !test(); await passFrames(1))
        if (performance.now() > end) return false;
      return true;
    };
    console.log('ready');
  });
}

async function sounding(options = {}) {
  const page = await open('test/browser/empty.html');
  const ready = new Promise((resolve) =>
    page.on('console', (message) => message.text() === 'ready' && resolve()),
  );
  await page.addInitScript(begin, options);
  await page.goto(page.url().replace('empty', 'page'));
  await ready;
  return page;
}

test('a short loop resumes every time', async () => {
  const page = await sounding();
  await page.mouse.click(1000, 650);
  const failures = await page.evaluate(async () => {
    const { game } = view;
    const failed = [];
    game.send('play', ['hum', { loop: true }]);
    for (let round = 0; round < 20; round++) {
      if (!(await until(() => level() > 0.3))) failed.push(round);
      // A busy page holds howler's timer back, so that the loop's position runs past its end.
      for (const end = performance.now() + (round % 4) * 90; performance.now() < end;);
      game.loop.stop();
      if (round % 2) document.dispatchEvent(new Event('visibilitychange'));
      if (!(await until(() => level() === 0))) failed.push(-round);
      game.loop.start();
    }
    return failed;
  });
  expect(failures).toEqual([]);
});

test('effects that are asked for after only Escape are dropped', async () => {
  const page = await sounding();
  await page.keyboard.down('Escape');
  await new Promise((resolve) => setTimeout(resolve, 400));
  await page.keyboard.up('Escape');
  await new Promise((resolve) => setTimeout(resolve, inFirefox ? 700 : 200));
  await page.mouse.click(1000, 650);
  await poll(page, () => Howler.ctx.state).toBe('running');
  expect(await page.evaluate(async () => (await passFrames(20), loudest))).toBe(0);
});

test.each([false, true])('the first click is heard, unless the game is muted (%s)', async (muted) => {
  const page = await sounding({ muted });
  await page.mouse.click(100, 100);
  await poll(page, () => Howler.ctx.state).toBe('running');
  await page.evaluate(() => view.game.send('play', ['hum', { loop: true }]));
  await poll(page, () => Howler._howls[0].playing()).toBe(true);
  expect(await page.evaluate(async () => (await passFrames(30), loudest > 0))).toBe(!muted);
});

test('fading during rapid effects changes no rate, and an effect in a pause leaves the loop paused', async () => {
  const page = await sounding();
  await page.mouse.click(1000, 650);
  const result = await page.evaluate(async () => {
    const { game } = view;
    await until(() => Howler.ctx.state === 'running');
    for (let i = 0; i < 90; i++, await passFrames(1)) {
      game.send('play', ['blip', {}]);
      game.sound.volume = 1 - i / 100;
    }
    const [hum, blip] = Howler._howls;
    game.send('play', ['hum', { loop: true }]);
    await until(() => hum.playing());
    game.loop.stop();
    await until(() => !hum.playing());
    game.sound.play('hum');
    return [
      [...new Set([blip, ...blip._sounds].map(({ _rate }) => _rate))],
      hum._sounds.map((sound) => [sound._loop, sound._paused]),
    ];
  });
  expect(result).toEqual([
    [1],
    [
      [true, true],
      [false, false],
    ],
  ]);
});

test('sound works under a strict content security policy, from files and from data URLs', async () => {
  const page = await sounding({ policy: "default-src 'self'" });
  await page.mouse.click(1000, 650);
  await poll(page, () => Howler.ctx.state).toBe('running');
  for (const name of ['hum', 'file']) {
    await page.evaluate(
      (sound) => (
        view.game.sound.stop(),
        until(() => level() === 0).then(() => view.game.send('play', [sound, { loop: true }]))
      ),
      name,
    );
    await poll(page, () => level() > 0.01).toBe(true);
  }
});

test('a sound that cannot be decoded is reported, by whichever step finds it out', async () => {
  const page = await open();
  const load = () =>
    show(() => {}, {}, { assets: { sounds: { noise: '/package.json' } } }).catch(({ code }) => code);
  expect(await page.evaluate(load)).toBe('asset-failed');
  await page.evaluate(
    () =>
      void Object.assign(
        window,
        { OfflineAudioContext: undefined, logged: [] },
        ((console.error = (text) => logged.push(text)), {}),
      ),
  );
  await page.evaluate(`(${load})().then(() => {})`);
  await poll(page, () => logged).toEqual([expect.stringContaining('the sound "noise" cannot be played')]);
});
