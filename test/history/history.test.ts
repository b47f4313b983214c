import { Collider, defineComponent, Emitter, Transform, Velocity } from 'escapement';
import { describe, expect, test } from 'vitest';
import { blank, expectRefusal, range, seeded } from '../support/index.js';

const Tag = defineComponent('Tag');

describe('snapshots', () => {
  test('a component added since is gone, and removed entities come back with their ids and handles', () => {
    const game = blank();
    const pair = [1, 2].map((x) => game.add.circle({ x, radius: 1 }));
    const snapshot = game.snapshot();
    for (let round = 0; round < 2; round++) {
      pair[0].with(Tag);
      for (const shape of pair) shape.remove();
      const strangers = range(3).map(() => game.add.circle({ radius: 1 }));
      game.restore(snapshot);
      expect(game.shapes().map((shape, i) => [shape === pair[i], shape.id, shape.x, shape.has(Tag)])).toEqual(
        [
          [true, 1, 1, false],
          [true, 2, 2, false],
        ],
      );
      game.add.circle({ radius: 1 }).with(Tag);
      expect(strangers.map((shape) => shape.alive)).toEqual([false, false, false]);
    }
  });

  test('state is restored in place, with its sharing, cycles and order', () => {
    const game = blank(undefined, {
      state: { list: [{ n: 1 }], map: new Map([['k', new Set([1])]]), grid: new Uint8Array(2), z: 0, a: 0 },
    });
    const { state } = game;
    const [{ list, map, grid }, [item]] = [state, state.list];
    Object.assign(state, { alias: item, self: state, shape: game.add.group() });
    const copy = structuredClone({ ...state, self: 0, shape: 0 });
    const snapshot = game.snapshot();
    list.pop().n = grid[1] = 9;
    map.get('k').clear();
    delete state.z;
    Object.assign(state, { list: [], extra: 1, z: 1 }).shape.remove();
    game.restore(snapshot);
    expect({ ...state, self: 0, shape: 0 }).toEqual(copy);
    expect([
      state.list === list,
      state.alias === list[0],
      state.self === state,
      state.shape.alive,
      Object.keys(state)[3],
    ]).toEqual([true, true, true, true, 'z']);
    expect(() => (game.state = {})).toThrow(TypeError);
  });

  test('a very deep state is no trouble', () => {
    const game = blank();
    game.state.chain = range(100000).reduce((next) => ({ next }), null);
    const [snapshot, hash] = [game.snapshot(), game.hash()];
    game.state.chain.next.next = null;
    game.restore(snapshot);
    expect(game.hash()).toBe(hash);
  });

  test('callbacks added since are dropped, and pending input is kept', () => {
    const game = blank();
    const log = [];
    const [shape] = [0, 1].map(() => game.add.circle({ radius: 5 }).with(Collider));
    game.input.push({ type: 'pointerdown', x: 0, y: 0 });
    const snapshot = game.snapshot();
    const note = () => log.push(game.tick);
    game.system('late', note);
    game.every(1, note);
    game.onCollision(Collider, Collider, { begin: note });
    game.world.onRemove(Transform, note);
    shape.on('pointerdown', note);
    game.run(1);
    game.restore(snapshot);
    game.run(1);
    shape.remove();
    expect([log.length, game.input.pointer.pressed]).toEqual([4, true]);
    expectRefusal(game, () => game.restore(blank().snapshot()), 'invalid-value');
  });

  test('one taken between two systems resumes there', () => {
    const game = blank(
      (own) => ['a', 'b'].forEach((name) => own.system(name, () => own.state.log.push(name))),
      { state: { log: [] } },
    );
    game.loop.setBreakpoint('b');
    game.loop.start();
    game.loop.advance(20);
    const snapshot = game.snapshot();
    game.run(3);
    game.restore(snapshot);
    game.run(1);
    expect([game.state.log, game.tick]).toEqual([['a', 'b'], 1]);
  });
});

describe('seek', () => {
  function counter(history = true) {
    return blank(
      (game) => {
        game.onMessage('add', (n) => (game.state.total += n));
        game.system('spawn', () => {
          const shape = game.add
            .circle({ x: game.state.total, radius: 1 })
            .with(Velocity, { y: game.random.float() });
          game.after(500, () => shape.remove());
          if (game.tick % 50 === 0) game.send('add', 1000);
          game.sound.play('beep');
        });
      },
      { state: { total: 0 }, history },
    );
  }

  test('running on replays the future, until new input replaces it', () => {
    const game = counter();
    range(3).forEach(() => (game.send('add', 1), game.run(100)));
    const end = game.hash();
    game.seek(30);
    expect([game.history.latest, game.sound.requests]).toEqual([300, []]);
    game.run(270);
    expect([game.hash(), game.state.total]).toEqual([end, 6003]);
    game.seek(150);
    game.send('add', 10);
    expectRefusal(game, () => game.seek(151), 'invalid-value', /0 to 150/);
    game.run(150);
    const other = game.hash();
    for (const tick of [0, 300]) game.seek(tick);
    expect([game.hash(), game.state.total]).toEqual([other, 6012]);
  });

  test('a handle kept from the past is the same one again, but not on another timeline', () => {
    const game = counter();
    game.run(100);
    const kept = game.shapes().at(-1);
    game.run(200);
    for (const tick of [100, 0, 110]) game.seek(tick);
    expect(game.entity(kept.id)).toBe(kept);
    game.seek(90);
    game.send('add', 1);
    game.run(10);
    const replacement = game.entity(kept.id);
    for (const tick of [0, 100]) game.seek(tick);
    expect([kept.alive, replacement.alive]).toEqual([false, true]);
  });

  test('a restore takes its own past with it', () => {
    const game = counter();
    const start = game.snapshot();
    const branch = (n) => (game.restore(start), game.send('add', n), game.run(130), game.snapshot());
    const [one] = [branch(1), branch(2)];
    game.restore(one);
    expect([125, 70].map((tick) => (game.seek(tick), game.state.total))).toEqual([3001, 2001]);
  });

  test.each([0, 200000])('a budget of %d bytes thins keyframes, and every tick stays in reach', (budget) => {
    const [game, random] = [counter({ budget }), seeded(1)];
    const hashes = range(3000).map(() => [game.hash(), game.run(1)][0]);
    expect(game.history.bytes).toBeLessThanOrEqual(budget);
    expect(game.history.bytes > 0).toBe(budget > 0);
    for (const tick of [0, 1, 2999, ...range(20).map(() => random.int(3000))])
      expect((game.seek(tick), game.hash())).toBe(hashes[tick]);
  });

  test('it needs history, and keeps what was added before the first tick', () => {
    const plain = counter(false);
    expectRefusal(plain, () => plain.seek(0), 'no-history');
    const game = counter();
    const extra = game.add.group().with(Emitter, { rate: 30 });
    game.run(20);
    game.seek(0);
    expect([...game.shapes()]).toEqual([extra]);
  });
});
