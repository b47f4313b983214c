import { createGame, Velocity } from 'escapement';
import { Body, Joint } from 'escapement/physics';
import { expect, test } from 'vitest';
import { underRules } from '../../support/index.js';
import { addBall, addBox } from '../../support/joints.js';
import { withPhysics } from '../../support/physics.js';

/** A ball flies 50 units a tick towards a wall that it is joined to, from x = 200 to 400, and then another from 800. */
const shot = (type, continuous, ballFirst = false) =>
  withPhysics(
    (game, { joint }) => {
      game.gravity = { x: 0, y: 0 };
      const wall = addBox(game, 300, 0, 200, 100, { type });
      addBox(game, 805, 0, 10, 100, { type: 'static' });
      const ball = addBall(game, 0, 0, 5, { continuous }).set(Velocity, { x: 3000 });
      const sides = ballFirst ? [ball, wall] : [wall, ball];
      Object.assign(game.state, { ball, rope: joint('rope', ...sides, { length: 5000 }) });
    },
    { capacity: 64, state: { ball: null, rope: null } },
  );

function stridesOf(game, ticks) {
  return Array.from({ length: ticks }, () => {
    const { x } = game.state.ball;
    game.run(1);
    return Math.round(game.state.ball.x - x);
  });
}

test.each([
  ['static', false, false],
  ['static', false, true],
  ['static', true, false],
  ['kinematic', true, true],
  ['dynamic', true, false],
])(
  'a fast ball goes evenly through a %s body that it is joined to (continuous: %s), and no other',
  (...how) => {
    const game = createGame(shot(...how));
    expect(stridesOf(game, 12)).toEqual(Array(12).fill(50));
    game.run(20);
    expect(game.state.ball.x).toBeLessThan(796);
    expect(stridesOf(underRules(2, shot(...how)), 6)).toEqual([50, 50, 50, 45, 4, 50]);
  },
);

test.each([
  ['is resized', ({ ball }) => (ball.radius = 4), true],
  ['gets another friction', ({ ball }) => ball.set(Body, { friction: 0 }), true],
  ['is to collide after all', ({ rope }) => rope.set(Joint, { collide: true }), false],
  ['loses its joint', ({ rope }) => rope.remove(), false],
])('a ball that %s on its way', (_, change, passes) => {
  const game = createGame(shot('static', false));
  game.run(2);
  change(game.state);
  const strides = stridesOf(game, 8);
  if (passes) expect(strides).toEqual(Array(8).fill(50));
  else expect(game.state.ball.x).toBeLessThan(196);
});
