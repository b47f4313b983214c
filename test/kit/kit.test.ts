import { createGame, Emitter, playReplay, Solid, Gravity, verifyGame } from 'escapement';
import { describe, expect, test } from 'vitest';
import { toEasing } from '../../src/math/easing.js';
import {
  ASSETS,
  blank,
  blankUnderRules1,
  expectClose,
  expectRefusal,
  range,
  seeded,
} from '../support/index.js';

const track = (game, ticks, read) => range(ticks).map(() => (game.run(1), read()));

describe('the camera', () => {
  test('moves the pointer and picking with it, but not the fixed layer', () => {
    const game = blank();
    const button = game.add.rect({ x: 380, y: 80, width: 40, height: 40, fixed: true });
    const shape = game.add.circle({ x: 900, y: 2000, radius: 5 });
    Object.assign(game.camera.moveTo(1000, 2000), { zoom: 2, angle: 90 });
    game.input.push({ type: 'pointermove', x: 400, y: 100 });
    game.run(1);
    const { x, y, stageY } = game.input.pointer;
    expect([x, y, stageY, game.getElementsAt(x, y), [...game.shapes()]]).toEqual([
      900,
      2000,
      100,
      [button, shape],
      [shape, button],
    ]);
  });

  test('follows within its bounds, with or without lag', () => {
    const game = blank();
    const shape = game.add.circle({ x: 1000, y: 1000, radius: 5 });
    game.camera.follow(shape).bounds = { x: 0, y: 0, width: 2000, height: 500 };
    expect(
      [1200, 5000].map((x) => (shape.moveTo(x, 0), game.run(1), [game.camera.x, game.camera.y])),
    ).toEqual([
      [1200, 250],
      [1600, 250],
    ]);
    game.camera.follow(shape.moveTo(500, 0), { lag: 500 });
    shape.move(100, 0);
    game.run(30);
    expectClose(game.camera.x, 600 - 100 / Math.E);
  });

  test('shakes within its strength, settles, and leaves the generator alone', () => {
    const game = blank();
    game.camera.shake(10, 500);
    const offsets = track(game, 31, () => Math.abs(game.camera.toStage(0, 0).x));
    expect([
      Math.max(...offsets) > 3,
      Math.max(...offsets) <= 10,
      offsets.at(-1),
      game.random.float(),
    ]).toEqual([true, true, 0, blank().random.float()]);
  });
});

describe('tweens', () => {
  test('run in sequence, there and back, and again', () => {
    const game = blank(undefined, { state: { x: 0 }, tickRate: 10 });
    let done = 0;
    const tween = game
      .tween(game.state, { x: 4 }, { duration: 200, delay: 100 })
      .to({ x: 8 }, { duration: 200, yoyo: true, onComplete: () => done++ })
      .to({ x: 0 }, { duration: 0 })
      .repeat(1);
    expect(track(game, 15, () => game.state.x)).toEqual([0, 2, 4, 6, 8, 6, 0, 0, 2, 4, 6, 8, 6, 0, 0]);
    expect([done, tween.running]).toEqual([2, false]);
  });

  test('blend colours, keep an overshoot in range, and end with their shape', () => {
    const game = blank();
    const shape = game.add.circle({ radius: 9, fill: '#000000' });
    game.tween(shape, { fill: '#ff8040' }, { duration: 1000 });
    const fade = game.tween(
      shape,
      { opacity: 0, radius: 0 },
      { duration: 1000, ease: 'backOut', repeat: Infinity },
    );
    game.run(30);
    expect([shape.fill, shape.opacity, shape.radius]).toEqual([
      expect.stringMatching(/^#(80|7f)4020$/),
      0,
      0,
    ]);
    for (const values of [{ z: 1 }, { bounds: 1 }])
      expectRefusal(game, () => game.tween(shape, values), 'unknown-option');
    for (const bad of [
      () => game.tween(shape, { opacity: 2 }),
      () => game.tween(shape, { x: 1 }, { ease: 'wobble' }),
    ])
      expectRefusal(game, bad, 'invalid-value');
    shape.remove();
    game.run(1);
    expect(fade.running).toBe(false);
  });

  test.each(
    Object.entries({
      quad: 0.25,
      cubic: 0.125,
      sine: 0.29289,
      back: -0.0875,
      elastic: -0.015625,
      bounce: 0.234375,
    }),
  )('%s easing runs from 0 to 1 through its known middle', (family, middle) => {
    const at = (side, t) => toEasing('test', family + side)(t);
    expectClose(
      ['In', 'Out', 'InOut'].map((side) => [0, 0.5, 1].map((t) => at(side, t))),
      [0, middle, 1, 0, 1 - middle, 1, 0, 0.5, 1],
      1e-3,
    );
  });
});

test('a sprite plays its frames, and asking again does not restart them', () => {
  const game = blank(undefined, { tickRate: 10 });
  const image = game.add.image({ source: 'sheet', height: 48 });
  expect(track(game, 6, () => image.play([2, 3], { fps: 5 }).frame)).toEqual([2, 2, 3, 3, 2, 2]);
  image.play([6, 7], { loop: false });
  expect([track(game, 3, () => image.frame), image.playing, image.width]).toEqual([[7, 7, 7], false, 48]);
});

test('an emitter keeps to its rate, and a puff removes itself', () => {
  const game = blank();
  const fountain = game.add.group().with(Emitter, { rate: 90, life: 1e6 });
  const puff = game.add.particles({ x: 0, y: 0, life: 500 });
  game.run(14);
  expect([puff.alive, game.getElementAt(0, 0)]).toEqual([true, null]);
  game.run(46);
  expect([game.engine.stage.data.particles.length[fountain.id] / 6, puff.alive]).toEqual([90, false]);
});

test('leaving a scene removes what it made, and nothing else', () => {
  const log = [];
  const game = blank(({ add, scenes, mesh, sound, input }) => {
    const always = add.circle({ name: 'always', radius: 9 });
    scenes.add('empty', () => {});
    scenes.add('busy', () => {
      scenes.keep(add.group({ name: 'kept' }).add(add.label()));
      mesh.triangle(mesh.point(0, 0), mesh.point(1, 0), mesh.point(0, 1));
      game.every(1, () => log.push(add.label()));
      game.system('busy', () => log.push('system'));
      game.tween(game.camera, { x: 9000 }, { duration: 1e6 });
      input.bind('fire', 'Space');
      always.on('pointerdown', () => log.push('listener'));
      sound.play('tune', { loop: true });
      game
        .animator(function* (a) {
          for (;;) yield (log.push('animator'), a.pause(10));
        })
        .start();
    });
  });
  for (const name of ['busy', 'busy', 'empty']) {
    game.scenes.go(name);
    game.run(3);
  }
  log.length = 0;
  game.input.push({ type: 'keydown', code: 'Space' });
  game.input.push({ type: 'pointerdown', x: 0, y: 0 });
  game.run(9);
  expect([
    log,
    game.shapes().map((shape) => shape.name),
    game.world.count,
    game.camera.x,
    game.input.isDown('fire'),
    game.sound.state.loops,
  ]).toEqual([[], ['always', 'kept', 'kept'], 5, 400, false, []]);
  expectRefusal(game, () => game.scenes.go('nowhere'), 'unknown-name');
});

test('sounds are requests, and saved values fall back when they are of the wrong type', () => {
  const game = blank(undefined, { saved: { best: 'corrupt', name: 'Ada' } });
  game.sound.play('beep', { rate: 2 });
  expect(game.sound.requests).toEqual([{ name: 'beep', rate: 2, volume: 1, loop: false }]);
  expectRefusal(game, () => game.sound.play('boop'), 'unknown-asset');
  expect([
    game.storage.get('best', 0),
    game.storage.get('name', ''),
    game.storage.get('toString', 1),
  ]).toEqual([0, 'Ada', 1]);
  expectRefusal(game, () => game.storage.set('map', new Map()), 'invalid-value', /an instance of Map/);
  expectRefusal(game, () => game.storage.set('big', 'x'.repeat(70000)), 'limit');
});

test('every part of the kit rewinds and replays', () => {
  const definition = {
    name: 'kit',
    state: { seen: [] },
    assets: ASSETS,
    setup(game) {
      const { add, scenes, camera, input, storage, sound } = game;
      scenes.add('round', () => {
        const hero = add
          .image({ source: 'sheet' })
          .play([0, 1, 2])
          .with(Emitter, { rate: 40 })
          .with(Solid)
          .with(Gravity);
        const floor = add.rect({ x: -99, y: 60, width: 200, height: 9 }).with(Solid, { type: 'kinematic' });
        const tween = game.tween(floor, { x: 0, fill: 'red' }, { yoyo: true, ease: 'sineInOut' }).repeat();
        const pen = add.pen({ speed: 0.6 });
        camera.follow(hero, { lag: 90 }).shake(4, 900);
        input.bind('go', 'GamepadA');
        storage.set('rounds', storage.get('rounds', 0) + 1);
        game.after(1700, () => scenes.go('round'));
        game.system('act', () => {
          if (input.pressed('go')) {
            tween.stop();
            pen.drawLine(5, 5);
            sound.muted = !sound.muted;
          }
          game.state.seen = [
            storage.get('rounds', 0),
            sound.muted,
            tween.running,
            pen.drawing,
            input.pointer.x,
          ];
        });
      });
      scenes.go('round');
    },
  };
  const [game, random] = [createGame(definition, { history: true, saved: { rounds: 4 } }), seeded(1)];
  const hashes = range(400).map((tick) => {
    if (tick % 37 === 0) game.input.push({ type: 'gamepad', buttons: [tick % 2] });
    return [game.hash(), game.run(1)][0];
  });
  const replay = game.exportReplay();
  for (const tick of range(30).map(() => random.int(400)))
    expect((game.seek(tick), game.hash())).toBe(hashes[tick]);
  expect([playReplay(definition, replay).state.seen[0], verifyGame(definition, { replay }).ok]).toEqual([
    8,
    true,
  ]);
});

describe.each([
  [2, blank],
  [1, blankUnderRules1],
])('under rules %d', (rules, make) => {
  const either = (now, before) => (rules === 2 ? now : before);
  function boxIn(ticks, start) {
    const game = make();
    const box = game.add.rect({ width: 10, height: 10 });
    start(game, box);
    game.run(ticks);
    return box;
  }

  test('a newer tween takes over a property, and the older keeps the rest and its end', () => {
    const ends = [];
    const box = boxIn(60, (game, own) => {
      game.tween(own, { scaleX: 2, y: 50, x: 80 }, { duration: 500, onComplete: () => ends.push(game.tick) });
      game.tween(own, { scaleX: 1, left: 5 }, { duration: 100 });
    });
    expect([box.scaleX, box.x, box.y, ends]).toEqual([either(1, 2), either(5, 80), 50, [29]]);
  });

  test('it ends an endless one, and wins over an older one that begins meanwhile', () => {
    let pulse;
    const box = boxIn(90, (game, own) => {
      pulse = game.tween(own, { opacity: 0 }, { yoyo: true, repeat: Infinity });
      game.tween(own, { x: 9 }, { delay: 50, duration: 900 });
      game.tween(own, { opacity: 0.5, x: 3 }, { duration: 200 });
    });
    expect([pulse.running, box.x]).toEqual(either([false, 3], [true, 9]));
  });

  test('tweens that do not overlap in time leave each other alone', () => {
    const box = boxIn(90, (game, own) => {
      game.tween(own, { x: 9 }, { delay: 600 });
      game.tween(own, { x: 3 });
    });
    expect(box.x).toBe(9);
  });

  test('each round of a tween starts where the first did', () => {
    const start = (game, own) =>
      game.tween(own, { angle: 360 }, { duration: 500 }).to({ y: 40 }, { duration: 500 }).repeat();
    const box = boxIn(135, start);
    expectClose([box.angle, box.y], either([180, 0], [360, 40]));
  });

  test('a kept button keeps its listeners, tweens, bindings and children, but not those of later scenes', () => {
    const [game, heard] = [make(), []];
    let button;
    game.scenes.add('a', () => {
      button = game.scenes.keep(game.add.group());
      button.add(game.add.rect({ width: 50, height: 50 }).on('pointerdown', () => heard.push('child')));
      button.on('pointerdown', () => heard.push('a'));
      game.input.bind('go', button);
      game.tween(button, { y: 6 }, { duration: 100 });
    });
    game.scenes.add('b', () => void button.on('pointerdown', () => heard.push('b')));
    for (const name of 'abb') {
      game.scenes.go(name);
      game.run(1);
    }
    game.run(9);
    game.input.push({ type: 'pointerdown', x: 20, y: 20 });
    game.run(1);
    expect([heard, game.input.isDown('go'), button.y]).toEqual(
      either([['child', 'a', 'b'], true, 6], [[], false, 1]),
    );
  });
});
