import { Collider, createGame, playReplay, Solid, Velocity } from 'escapement';
import { lab } from 'escapement/lab';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { labPreset } from '../../games/dodgeball/game.js';
import { click, drag, hold, matchGems } from '../../scripts/demos.js';
import releasedGems from '../fixtures/released-2/games/gems/game.js';
import { GAMES } from '../support/games.js';
import { expectClose, range } from '../support/index.js';

const start = (name, options) => createGame(GAMES[name], { seed: 1, ...options });
const ofType = (game, type) => game.shapes().filter((shape) => shape.type === type);

test.each([
  ['dodgeball', 120],
  ['duel', 130],
  ['breakout', 100],
  ['gems', 130],
  ['platformer', 165],
  ['dungeon', 150],
  ['epidemic', 80],
  ['flock', 80],
  ['catapult', 120],
  ['pendulums', 80],
])('%s takes at most %d lines of code', (name, most) => {
  expect(
    readFileSync(`games/${name}/game.ts`, 'utf8')
      .split('\n')
      .filter((line) => !/^\s*($|\/[/*])/.test(line)).length,
  ).toBeLessThanOrEqual(most);
});

test('first-timer waits three seconds, and stops after ten calls', () => {
  const game = start('first-timer');
  expect([179, 1, 2000].map((ticks) => (game.run(ticks), game.state.calls))).toEqual([0, 1, 10]);
});

test.each(['ball-launcher', 'dodgeball'])(
  '%s launches at the height of the pointer, with a cooldown',
  (name) => {
    const game = start(name);
    for (const [y, wait] of [
      [100, 5],
      [200, 20],
      [300, 0],
    ]) {
      click(game, 400, y);
      game.run(wait);
    }
    expect(ofType(game, 'circle').map((ball) => ball.y)).toEqual([100, 300]);
  },
);

describe('dodgeball', () => {
  test("the lab's preset has its numbers", () => {
    const game = start('dodgeball', { params: labPreset });
    click(game, 0, 20);
    game.run(118);
    const [ball] = ofType(game, 'circle');
    expect([ball.width, ball.x, ofType(game, 'rect').length]).toEqual([25, 12.5 + 39 * 2, 0]);
    game.run(1);
    const [enemy] = ofType(game, 'rect');
    const heights = range(40).map(() => (game.run(3), enemy.y));
    expect([enemy.width, enemy.right, ofType(game, 'rect').length]).toEqual([25, 800, 2]);
    expect(new Set(heights.slice(1).map((y, i) => y - heights[i]))).toEqual(new Set([-2, -1, 0, 1, 2]));
  });

  test('a hit scores, a crowd ends it, and a click starts again with the best kept', () => {
    const game = start('dodgeball');
    game.run(70);
    click(game, 0, ofType(game, 'rect')[0].y + 15);
    game.run(1200);
    expect([game.state.score, game.state.over, game.storage.get('best', 0)]).toEqual([1, true, 1]);
    expect(
      ofType(game, 'label')
        .map((label) => label.text)
        .join(),
    ).toMatch(/survived \d+\.\d s/);
    click(game, 0, 0);
    expect([game.state.score, game.state.over]).toEqual([0, false]);
  });
});

test('breakout can be won', () => {
  const game = start('breakout');
  const [ball] = ofType(game, 'circle');
  for (let i = 0; i < 30000 && ball.alive; i++) click(game, ball.x + ((i >> 8) % 5) * 15 - 30, 500);
  expect([game.state.score, game.state.lives > 0]).toEqual([72, true]);
});

test('asteroids breaks rocks, and ends', () => {
  const game = start('asteroids');
  game.input.push({ type: 'keydown', code: 'Space' });
  hold(game, 'ArrowLeft', 600);
  expect(game.state.score).toBeGreaterThan(50);
  game.input.push({ type: 'blur' });
  hold(game, 'ArrowUp', 20000);
  expect(game.scenes.current).toBe('over');
});

test('swarm keeps its energy, and follows its count', () => {
  const game = start('swarm');
  const energy = () =>
    game
      .shapes(Collider)
      .reduce((sum, body) => sum + body.get(Velocity).x ** 2 + body.get(Velocity).y ** 2, 0);
  const before = energy();
  game.run(30);
  expectClose([game.shapes(Collider).length, energy() / before], [10000, 1]);
  expect(game.contacts.count).toBeGreaterThan(100);
  game.use(lab()).set('count', 500);
  game.run(1);
  expect(game.shapes(Collider).length).toBe(500);
});

test('sorting steps by comparisons, and sorts', () => {
  const game = start('sorting');
  const send = (name, ticks) => (game.send('command', name), game.run(ticks), game.state.comparisons);
  expect(['Step', 'Step', 'Step'].map((name) => send(name, 30))).toEqual([0, 1, 2]);
  send('Start', 2000);
  expect(game.state.values).toEqual(range(40).map((i) => i + 1));
});

test('shapes can be picked and dragged, and the snowflake closes', () => {
  const game = start('shapes');
  drag(game, [96, 96], [400, 180]);
  expect([game.state.picked, game.shapes().find((shape) => shape.name === 'rect').x]).toEqual([
    'rect',
    expect.closeTo(345),
  ]);
  const [pen] = ofType(start('pen'), 'pen');
  expectClose([pen.x, pen.y, pen.bounds.width], [175, 165, 450]);
});

test('sketchpad builds, measures, deletes and loads', () => {
  const game = start('sketchpad');
  const { mesh } = game;
  const use = (tool, ...points) => (
    game.send('tool', tool),
    points.forEach((point) => click(game, ...point))
  );
  const sizes = () => [mesh.points, mesh.lines, mesh.faces].map((list) => list.length);
  expect(sizes()).toEqual([42, 120, 80]);
  game.send('clear');
  use('face', [300, 200], [500, 200], [500, 400], [300, 200]);
  use('line', [500, 400], [600, 500]);
  use('point', [100, 100]);
  const { area } = mesh.faces[0];
  use('move');
  drag(game, [300, 200], [100, 200]);
  expectClose([sizes(), mesh.faces[0].area / area], [5, 4, 1, 2]);
  use('delete', [600, 500]);
  game.send('obj', 'v 1 2');
  game.run(1);
  expect([sizes(), game.state.notice]).toEqual([[4, 3, 1], expect.stringContaining('line 1')]);
  game.send('obj', readFileSync('test/fixtures/house.obj', 'utf8'));
  game.run(1);
  expect(sizes()).toEqual([6, 7, 2]);
});

describe('sketchpad opens', () => {
  function opener() {
    const game = start('sketchpad');
    return { game, open: (text) => (game.send('obj', text), game.run(1), game.mesh.faces.length) };
  }
  /** A strip of triangles, which takes four entities for each. */
  const strip = (faces) =>
    [
      ...range(faces + 2).map((i) => `v ${i >> 1} ${i & 1} 0`),
      ...range(faces).map((i) => `f ${i + 1} ${i + 2} ${i + 3}`),
    ].join('\n');

  test('a model as modelling tools show it', () => {
    const { game, open } = opener();
    open('v 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3');
    // Seen from outside, as here, the corners of a face run anticlockwise. The stage has y down.
    const byAxis = ['x', 'y', 'z'].map((axis) => game.mesh.points.find((point) => point[axis] !== 0));
    Object.assign(game.state.orbit, { yaw: -45, pitch: 35 });
    game.camera3d.orbit(game.state.orbit);
    const [a, b, c] = byAxis.map(({ x, y, z }) => game.camera3d.project(x, y, z));
    expect([a.x > b.x, b.x > c.x, b.y < a.y]).toEqual([true, true, true]);
  });

  test('large models, one after another', () => {
    const { open } = opener();
    expect([38_000, 32_000, 70_000].map((faces) => open(strip(faces)))).toEqual([38_000, 32_000, 70_000]);
  });

  test.each(['', '<html>', 'v 0 0 0\nf 1 2 3', strip(2000)])(
    'nothing, and loses nothing, if refused (%#)',
    (text) => {
      const game = start('sketchpad', { capacity: 4096 });
      game.send('tool', 'face');
      click(game, 50, 300);
      const before = game.mesh.exportObj();
      game.send('obj', text);
      game.run(1);
      expect([game.mesh.exportObj(), game.state.chain.length]).toEqual([before, 1]);
      expect(game.state.notice).not.toBe('');
    },
  );
});

describe('gems', () => {
  const settle = (game) => {
    while (game.state.busy) game.run(1);
    game.run(15);
  };
  const colours = (game) => game.state.gems.map((gem) => gem.children[0].fill);
  function playing(options) {
    const game = start('gems', options);
    hold(game, 'Enter', 20);
    return game;
  }

  test('is played to its end, always settles with no match, and files the score under a name', () => {
    const game = playing({
      saved: {
        scores: [
          ['Top', 1e6],
          ['Low', 10],
        ],
      },
    });
    const gains = range(20).map(() => {
      const { score } = game.state;
      matchGems(game);
      settle(game);
      const all = colours(game);
      const inLine = (i, n) => all[i] === all[i + n] && all[i] === all[i + 2 * n];
      expect(range(63).filter((i) => inLine(i, 9) || (i % 9 < 7 && inLine(i, 1)))).toEqual([]);
      expectClose(
        game.state.gems.map(({ x, y }) => [x, y]),
        range(63).map((i) => [28 + Math.floor(i / 9) * 56, 28 + (i % 9) * 56]),
      );
      return game.state.score - score;
    });
    expect([Math.min(...gains), Math.max(...gains) >= 90, game.scenes.current]).toEqual([30, true, 'over']);
    game.input.push({ type: 'text', text: '<b>Ann' });
    hold(game, 'Enter', 2);
    expect([game.scenes.current, game.storage.get('scores', [])]).toEqual([
      'title',
      [
        ['Top', 1e6],
        ['<b>Ann', game.state.score],
        ['Low', 10],
      ],
    ]);
    expect(game.warnings).toEqual([]);
  });

  test.each([0, 5, 30, 50])('shows a new score that comes after %i others', (place) => {
    const game = start('gems', {
      capacity: 1024,
      saved: { scores: range(50).map((i) => [`P${i}`, 5000 - i * 100]) },
    });
    game.scenes.go('over', 5100 - place * 100);
    game.run(1);
    game.input.push({ type: 'text', text: 'Ann' });
    hold(game, 'Enter', 2);
    const labels = (shapes) =>
      shapes.flatMap((shape) => (shape.type === 'label' ? shape : labels(shape.children ?? [])));
    const find = (text) => labels(game.shapes()).find((label) => label.text === text);
    // Its pane lies in the list's window, which is five rows high.
    expect(find('Ann').parent.y).toBe(place === 0 ? 0 : 160);
    expect(find(`You are number ${place + 1}`)).toBeDefined();
  });

  test('plays the committed replay that has typed text', () => {
    const game = playReplay(releasedGems, readFileSync('test/fixtures/replays/gems-named.v2.json'));
    expect([game.storage.get('scores', []), game.fullscreen]).toEqual([[['Zoë 語👍', 1480]], true]);
  });

  test('two taps swap, and a swap that matches nothing goes back for free', () => {
    const game = playing();
    const before = colours(game);
    const i = range(54).find((i) => before[i] === before[i + 9]);
    for (const cell of [i, i + 9]) click(game, 42 + Math.floor(cell / 9) * 56, 208 + (cell % 9) * 56);
    expect(game.state.busy).toBe(true);
    settle(game);
    expect([colours(game), game.state.moves]).toEqual([before, 20]);
  });

  test('a pause in the middle of a cascade changes nothing', () => {
    const [game, straight] = [playing(), playing()];
    for (const each of [game, straight]) matchGems(each);
    click(game, 360, 45);
    game.run(200);
    expect([game.scenes.current, game.state.busy]).toEqual(['pause', true]);
    hold(game, 'Enter', 1);
    for (const each of [game, straight]) settle(each);
    expect([colours(game), game.state.score]).toEqual([colours(straight), straight.state.score]);
  });
});

describe('platformer', () => {
  function playing() {
    const game = start('platformer');
    hold(game, 'Enter', 30);
    return { game, hero: game.shapes().find((shape) => shape.name === 'hero') };
  }

  test.each([
    [
      'keyboard',
      [
        { type: 'keydown', code: 'KeyD' },
        { type: 'keydown', code: 'Space' },
      ],
    ],
    ['gamepad', [{ type: 'gamepad', buttons: [1], axes: [1, 0] }]],
    [
      'touch',
      [
        { type: 'pointerdown', x: 150, y: 398, pointerId: 1 },
        { type: 'pointerdown', x: 712, y: 398, pointerId: 2 },
      ],
    ],
  ])('runs and jumps by %s', (_, events) => {
    const { game, hero } = playing();
    const { x, y } = hero;
    for (const event of events) game.input.push(event);
    game.run(20);
    expect([hero.x > x + 50, hero.y < y - 90]).toEqual([true, true]);
  });

  test('walks over a hill without leaving the ground, jumps up through a ledge, and drops back', () => {
    const { game, hero } = playing();
    const heights = [];
    game.input.push({ type: 'keydown', code: 'KeyD' });
    while (hero.x < 545) heights.push((game.run(1), hero.get(Solid).grounded ? hero.y : NaN));
    game.input.push({ type: 'keyup', code: 'KeyD' });
    const after = (code) => (hold(game, code, 40), game.run(30), hero.y);
    expectClose(
      [Math.min(...heights), after('Space'), after('Space'), after('KeyS'), after('KeyS')],
      [288, 256, 160, 256, 352],
      1e-3,
    );
  });

  test('can be finished, by a player who rewinds after each fall', () => {
    const { game, hero } = playing();
    const moves = [['KeyD', 'Space'], ['KeyD'], [], ['Space'], ['KeyA']];
    const seen = new Set();
    // A best-first search through snapshots: the farthest right, and then the highest, is tried first.
    const open = [{ snapshot: game.snapshot(), worth: 0 }];
    for (let tries = 0; tries < 6000 && game.scenes.current === 'play'; tries++) {
      const { snapshot } = open.sort((a, b) => a.worth - b.worth).pop();
      for (const [codes, ticks] of moves.flatMap((each) => [
        [each, 8],
        [each, 36],
      ])) {
        game.restore(snapshot);
        for (const code of codes) game.input.push({ type: 'keydown', code });
        game.run(ticks);
        if (!hero.alive) break;
        game.input.push({ type: 'blur' });
        for (let n = 0; n < 60 && hero.alive && (n === 0 || !hero.get(Solid).grounded); n++) game.run(1);
        if (!hero.alive) break;
        const key = [hero.x >> 4, hero.y >> 4, Math.floor(((game.tick % 312) / 312) * 12)].join();
        if (game.state.falls === 0 && !seen.has(key))
          open.push({ snapshot: game.snapshot(), worth: hero.x - hero.y });
        seen.add(key);
      }
    }
    expect([game.scenes.current, game.state.falls]).toEqual(['end', 0]);
  });
});
