import { createGame, EscapementError, verifyGame } from 'escapement';
import { Body, Joint } from 'escapement/physics';
import { describe, expect, test } from 'vitest';
import { addBall, addBox, near, stage } from '../../support/joints.js';
import { addFloor, withPhysics } from '../../support/physics.js';

const TYPES = ['revolute', 'prismatic', 'fixed', 'rope', 'spring'];

describe('a joint goes', () => {
  test.each([
    ['when it is removed', (hook, rope) => rope.remove()],
    ['with a body', (hook) => hook.remove()],
    ['when a body loses its Body', (hook) => hook.without(Body)],
    [
      'when a body loses its Body and has it again',
      (hook) => hook.without(Body).with(Body, { type: 'static' }),
    ],
    [
      'when another body takes the id and the slot',
      (hook, _, game) => (hook.remove(), addBall(game, 0, 0, 5, { type: 'static' })),
    ],
  ])('%s, and what slept on it falls', (_, change) => {
    const { game, joint } = stage();
    const [hook, ball] = [addBall(game, 0, 0, 5, { type: 'static' }), addBall(game, 0, 100)];
    const rope = joint('rope', hook, ball);
    game.run(200);
    expect(ball.get(Body).asleep).toBe(true);
    change(hook, rope, game);
    expect(rope.alive).toBe(false);
    game.run(30);
    near(ball.y, 100 + 980 / 8, 3);
    expect(game.warnings.filter(({ code }) => code === 'plugin')).toEqual([]);
  });

  test('with its scene, and waits under one that is pushed', () => {
    const { game, joint, readJoint } = stage();
    const wheel = addBall(game, 0, 0);
    let axle;
    game.scenes.add('play', () => void (axle = joint('revolute', wheel, null, { motorSpeed: 60 })));
    game.scenes.add('pause', () => void joint('fixed', addBall(game, 0, 0), null));
    game.scenes.go('play');
    game.run(30);
    game.scenes.push('pause');
    game.run(1);
    const { angle } = readJoint(axle);
    expect(() => joint('fixed', wheel, null)).toThrow(/under a pushed scene/);
    game.run(30);
    game.scenes.pop();
    game.run(1);
    expect(readJoint(axle).angle).toBe(angle);
    game.run(30);
    near(readJoint(axle).angle, angle + 30, 0.1);
    game.scenes.go('pause');
    game.run(30);
    expect(axle.alive).toBe(false);
    expect(wheel.y).toBeGreaterThan(100);
  });
});

/** Makes, edits and removes joints and their bodies: before the step, in handlers after it, and in one tick. */
const churn = withPhysics(
  (game, { joint }) => {
    const { random, state } = game;
    const choose = (list) => list[random.int(0, list.length - 1)];
    addFloor(game);
    const add = () => addBox(game, random.int(0, 150), random.int(420, 480));
    const act = () => {
      state.joints = state.joints.filter(({ alive }) => alive);
      const bodies = game.shapes(Body).slice(1);
      const [body, made] = [
        bodies.length > 0 ? choose(bodies) : add(),
        state.joints.length > 0 && choose(state.joints),
      ];
      const roll = random.int(0, 9);
      if (roll < 4 || !made) {
        const other = choose([null, ...bodies.filter((each) => each !== body)]) ?? (roll % 2 ? add() : null);
        state.joints.push(joint(choose(TYPES), roll === 0 ? add() : other, body));
      } else if (roll === 4) made.remove();
      else if (roll === 5) body.remove();
      else if (roll === 6) body.set(Body, { type: choose(['static', 'kinematic', 'dynamic', 'dynamic']) });
      else if (roll === 7) made.set(Joint, { collide: !made.get(Joint).collide });
      else if (made.get(Joint).motorForce > 0)
        made.set(Joint, {
          motorSpeed: random.int(-90, 90),
          min: choose([-1e7, -20]),
          max: choose([1e7, 20]),
        });
      else if (made.get(Joint).length > 0) made.set(Joint, { length: random.int(10, 90) });
    };
    for (let i = 0; i < 8; i++) act();
    game.system('early', act);
    game.onCollision(Body, Body, { begin: () => void (random.int(0, 3) === 0 && act()) });
  },
  { state: { joints: [] } },
);

describe.each([1])('joints that come, change and go, from seed %i', (seed) => {
  const TICKS = 50;

  test('give the straight run from a snapshot at every tick, and from a seek to it', () => {
    const straight = createGame(churn, { seed });
    const hashes = Array.from(
      { length: TICKS + 4 },
      (_, tick) => (straight.run(Math.min(tick, 1)), straight.hash()),
    );
    expect(straight.state.joints.length).toBeGreaterThan(2);
    expect(straight.warnings).toEqual([]);
    const game = createGame(churn, { seed, history: true });
    for (let tick = 0; tick < TICKS; tick++) {
      const snapshot = game.snapshot();
      game.run(4);
      game.restore(snapshot);
      game.run(4);
      expect(game.hash(), `restored at ${tick}`).toBe(hashes[tick + 4]);
      game.restore(snapshot);
      game.run(1);
    }
    for (let tick = TICKS; tick >= 0; tick--) {
      game.seek(tick);
      expect(game.hash(), `sought ${tick}`).toBe(hashes[tick]);
    }
  });

  test('pass verify', () => {
    expect(verifyGame(churn, { seed, ticks: TICKS })).toMatchObject({ ok: true });
  });
});

test('a snapshot between an edit and the step is exact', () => {
  const { game, joint } = stage();
  const [a, b, c] = [0, 30, 60].map((x) => addBox(game, x, 0));
  const hinge = joint('revolute', null, a, { x: -30 });
  const edits = [
    () => joint('spring', a, b),
    () => joint('fixed', b, c),
    () => hinge.set(Joint, { motorSpeed: 40, max: 5 }),
    () => (b.remove(), joint('rope', a, addBall(game, 0, 90))),
    () => hinge.remove(),
  ];
  for (const edit of edits) {
    edit();
    const snapshot = game.snapshot();
    game.run(10);
    const hash = game.hash();
    game.restore(snapshot);
    game.run(10);
    expect(game.hash()).toBe(hash);
  }
});

describe('bad input', () => {
  test.each([
    ['invalid-value', /the type must be one of/, (a, b) => ['hinge', a, b]],
    ['invalid-value', /both sides are/, (a) => ['fixed', a, a]],
    ['invalid-value', /both sides are null/, () => ['fixed', null, null]],
    ['invalid-value', /undefined/, (a) => ['fixed', a]],
    ['invalid-value', /a shape/, (a) => ['fixed', a, { x: 1, y: 2 }]],
    ['invalid-value', /this game/, (a) => ['fixed', a, addBall(stage().game, 0, 0)]],
    ['dead-handle', /is gone/, (a, b) => (b.remove(), ['fixed', a, b])],
    ['missing-component', /no Body/, (a, b) => ['fixed', a, b.without(Body)]],
    [
      'invalid-value',
      /a part of a group/,
      (a, b, game) => (game.add.group().with(Body).add(b), ['fixed', a, b]),
    ],
    ['invalid-value', /the options/, (a, b) => ['fixed', a, b, null]],
    ['invalid-value', /x must be/, (a, b) => ['revolute', a, b, { x: NaN, y: 0 }]],
    ['invalid-value', /y must be/, (a, b) => ['revolute', a, b, { y: 1e30 }]],
    ['invalid-value', /motorSpeed must be/, (a, b) => ['revolute', a, b, { motorSpeed: '1' }]],
    ['invalid-value', /motorForce must be/, (a, b) => ['revolute', a, b, { motorForce: -1 }]],
    ['invalid-value', /above the max/, (a, b) => ['revolute', a, b, { min: 2, max: 1 }]],
    ['invalid-value', /axis is 0, 0/, (a, b) => ['prismatic', a, b, { axis: { x: 0, y: 0 } }]],
    ['invalid-value', /axis's y/, (a, b) => ['prismatic', a, b, { axis: { x: 1 } }]],
    ['invalid-value', /length must be/, (a, b) => ['rope', a, b, { length: -1 }]],
    ['invalid-value', /anchorB's x/, (a, b) => ['rope', a, b, { anchorB: { x: NaN, y: 0 } }]],
    ['invalid-value', /the same as anchorA/, (a, b) => ['rope', a, b, { x: 0, anchorA: { x: 0, y: 0 } }]],
    ['unknown-option', /"rope".*"frequency"/, (a, b) => ['rope', a, b, { frequency: 1 }]],
    ['unknown-option', /"fixed".*"min"/, (a, b) => ['fixed', a, b, { min: 1 }]],
  ])('is an error before anything has changed: %s, %s', (code, message, given) => {
    const { game, joint } = stage();
    const values = given(addBall(game, 0, 0), addBall(game, 50, 0), game);
    const hash = game.hash();
    expect(() => joint(...values)).toThrow(
      expect.objectContaining({ code, message: expect.stringMatching(message) }),
    );
    expect(game.hash()).toBe(hash);
  });

  test('to readJoint is an error', () => {
    const { game, joint, readJoint } = stage();
    const ball = addBall(game, 0, 0);
    const gone = joint('fixed', ball, null);
    gone.remove();
    for (const value of [gone, ball, null, 3]) expect(() => readJoint(value)).toThrow(EscapementError);
  });

  test.each([{ min: 5, max: 1 }, { a: null, b: null }, { length: 5 }])(
    'in set, as %j, is a warning, and the joint holds',
    (values) => {
      const { game, joint } = stage();
      const ball = addBall(game, 0, 0);
      const hinge = joint('revolute', null, ball);
      game.run(1);
      hinge.set(Joint, values);
      game.run(20);
      near(ball.y, 0, 0.01);
      expect(game.warnings).toContainEqual(
        expect.objectContaining({ message: expect.stringMatching(/a Joint was given/) }),
      );
    },
  );

  test.each(TYPES)('in any column of a %s joint leaves the game running', (type) => {
    const { game, joint } = stage();
    const columns = game.world.columns(Joint);
    for (const [name, column] of Object.entries(columns)) {
      const { min = 1, max = 4 } = Joint.fields[name];
      for (const value of [NaN, Infinity, -1, 0, 1e-30, 3, 200, min, max]) {
        const bodies = [addBall(game, 0, 0), addBox(game, 40, 0)];
        const made = joint(type, ...bodies, /revolute|prismatic/.test(type) ? { motorSpeed: 9 } : {});
        game.run(value === 0 ? 0 : 1);
        column[made.id] = value;
        game.run(2);
        expect(
          bodies.map(({ x, y, angle }) => x + y + angle).every(Number.isFinite),
          `${name} = ${value}`,
        ).toBe(true);
        for (const each of [...bodies, made]) each.remove();
      }
    }
  });
});
