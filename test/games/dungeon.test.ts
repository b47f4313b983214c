import { createGame, math, vec2, Velocity, verifyGame } from 'escapement';
import { pathGrid, tiles } from 'escapement/tiles';
import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { cast } from '../../scripts/assets/dungeon/cast.js';
import { level } from '../../scripts/assets/dungeon/level.js';
import { tileSets } from '../../scripts/assets/dungeon/tile-sets.js';
import { click, hold } from '../../scripts/demos.js';
import { GAMES } from '../support/games.js';
import { fakeStorage, inPage } from '../support/storage.js';

// The bot reads the map in a game of its own, and touches the one that it plays only through its input.
const map = createGame(GAMES.dungeon).use(tiles()).add('crypt');
const grid = pathGrid(map);
const cellOf = ({ x, y }) => map.toCell(x, y);
const placeOf = (name) => map.object(name).center;

const key = (code, down) => ({ type: down ? 'keydown' : 'keyup', code });

/** The events that go one way, and press the button that swings and turns pages. */
const DEVICES = {
  keys: ({ x, y }, press) => [
    key('KeyA', x < -0.1),
    key('KeyD', x > 0.1),
    key('KeyW', y < -0.1),
    key('KeyS', y > 0.1),
    key('Space', press),
  ],
  gamepad: ({ x, y }, press) => [
    { type: 'gamepad', buttons: [Number(press)], axes: [x, y].map((axis) => math.clamp(axis * 4, -1, 1)) },
  ],
  touch(way, press, { camera, input, state, scenes }) {
    const ahead = vec2.add(state, vec2.scale(way, 12));
    const at = scenes.current === 'talk' ? { x: 432, y: 460 } : camera.toStage(ahead.x, ahead.y);
    const types = press || !input.pointer.down ? ['pointerup', 'pointerdown'] : ['pointermove'];
    return types.map((type) => ({ type, ...at, pointerId: 1 }));
  },
};

/** Walks towards a point until `done`. It stands to fight a monster that is near, and turns the pages of dialogue. */
function walk(game, goal, done, device = 'keys') {
  const flow = grid.flow(cellOf(goal));
  for (let tick = 0; !done(); tick++) {
    if (tick > 3600 || game.scenes.current === 'title')
      throw new Error(`Stopped at ${JSON.stringify(game.state)}`);
    const next = flow.next(cellOf(game.state));
    const way = vec2.normalize(vec2.subtract(next ? map.toWorld(next.column, next.row) : goal, game.state));
    // The hero is one of those that are found.
    const within = (radius) =>
      game.queryCircle(game.state.x, game.state.y, radius, { with: Velocity }).length > 1;
    const press = tick % 2 === 0 && (game.scenes.current === 'talk' || within(23));
    for (const event of DEVICES[device](within(28) ? vec2.of() : way, press, game)) game.input.push(event);
    game.run(1);
  }
  game.input.push({ type: 'blur' });
}

function begin(options) {
  const game = createGame(GAMES.dungeon, { seed: 1, ...options });
  hold(game, 'Enter', 2);
  return game;
}

const texts = (shapes) =>
  shapes.flatMap((shape) => (shape.type === 'label' ? shape.text : texts(shape.children ?? [])));
const shown = (game) => texts(game.shapes()).join(' ').replaceAll('\n', ' ');

describe('dungeon', () => {
  test.each(Object.keys(DEVICES))('is played to the end by %s', (device) => {
    const game = begin();
    walk(game, placeOf('Key'), () => game.state.key, device);
    walk(game, placeOf('Crown'), () => game.scenes.current === 'title', device);
    expect(shown(game)).toContain('The crown is home');
    expect(game.warnings).toEqual([]);
  });

  test.each([
    ['sage', 'Old Maud'],
    ['Gate', 'Locked.'],
  ])('the %s speaks, and does not give way', (name, words) => {
    const game = begin();
    walk(game, placeOf(name), () => game.scenes.current === 'talk');
    expect(shown(game)).toContain(words);
    walk(game, placeOf(name), () => game.scenes.current === 'play');
    hold(game, 'KeyW', 10);
    expect(game.state.y).toBeGreaterThan(placeOf(name).y);
  });

  test('monsters sleep until the key is taken, and then come round the walls to one who stands still', () => {
    const gone = map.objects
      .filter((each) => each.class === 'Monster' && each.center.x < 600)
      .map(({ id }) => id);
    const save = { ...placeOf('start'), hearts: 5, gems: 0, gone };
    const [calm, hunted] = [false, true].map((key) => begin({ saved: { save: { ...save, key } } }));
    for (const game of [calm, hunted]) game.run(2400);
    expect(calm.state.hearts).toBe(5);
    expect(shown(hunted)).toContain('You have fallen');
  });

  test('a game that is saved from the pause menu resumes in another run, and can be finished', () => {
    const game = begin();
    walk(game, placeOf('Key'), () => game.state.key);
    walk(game, placeOf('Key'), () => game.scenes.current === 'play');
    for (const code of ['KeyP', 'ArrowDown', 'Enter']) hold(game, code, 2);
    expect(game.scenes.current).toBe('title');
    const save = game.storage.get('save', {});
    expect(save).toEqual({ ...game.state, key: true });

    const resumed = createGame(GAMES.dungeon, { saved: { save } });
    hold(resumed, 'Enter', 1);
    expect(resumed.state).toEqual(save);
    const images = (each) => each.shapes().filter((shape) => shape.type === 'image').length;
    expect(images(begin()) - images(resumed)).toBe(save.gone.length);
    walk(resumed, placeOf('Crown'), () => resumed.scenes.current === 'title');
    expect(shown(resumed)).toContain('The crown is home');
  });

  test('passes verifyGame, from a saved game through the gate and the last fight', () => {
    const gone = map.objects
      .filter((each) => each.class === 'Monster' && each.center.y > 128)
      .map(({ id }) => id);
    const game = begin({ saved: { save: { ...placeOf('Shrine'), hearts: 5, gems: 0, key: true, gone } } });
    walk(game, placeOf('Crown'), () => game.scenes.current === 'title');
    expect(verifyGame(GAMES.dungeon, { replay: game.exportReplay() })).toMatchObject({ ok: true });
  });

  test('a shrine heals and saves', () => {
    const game = begin({
      saved: { save: { ...placeOf('start'), hearts: 1, gems: 3, key: false, gone: [] } },
    });
    const shrine = map.objects.findLast((each) => each.class === 'Shrine').center;
    walk(game, shrine, () => game.state.hearts > 1);
    expect(game.storage.get('save', {})).toMatchObject({ hearts: 5, gems: 3 });
  });

  test('a tap beside a dialogue turns its pages', () => {
    const game = begin();
    walk(game, placeOf('sage'), () => game.scenes.current === 'talk');
    for (let tap = 0; tap < 12 && game.scenes.current === 'talk'; tap++) click(game, tap % 2 ? 1 : 863, 1);
    expect(game.scenes.current).toBe('play');
  });

  test.each([
    [1, '1 gem with it'],
    [2, '2 gems with it'],
  ])('the crown comes home with %i', (gems, words) => {
    const game = begin({ saved: { save: { ...placeOf('Crown'), hearts: 5, gems, key: false, gone: [] } } });
    expect(shown(game)).toContain(words);
  });

  test.each([
    [Infinity, 'Saved.'],
    [0, 'Not saved'],
  ])('with room for %d characters, it says "%s", and can be continued', (room, words) => {
    vi.stubGlobal('localStorage', Object.assign(fakeStorage(), { room }));
    onTestFinished(() => void vi.unstubAllGlobals());
    const game = inPage(GAMES.dungeon, { capacity: 4096 });
    for (const code of ['Enter', 'KeyP', 'ArrowDown', 'Enter']) hold(game, code, 2);
    expect(shown(game)).toContain(words);
    expect(shown(game)).toContain('Continue');
  });

  test('a shrine that cannot save says so', () => {
    vi.stubGlobal('localStorage', Object.assign(fakeStorage(), { room: 0 }));
    onTestFinished(() => void vi.unstubAllGlobals());
    const save = { ...placeOf('Shrine'), hearts: 1, gems: 0, key: false, gone: [] };
    const game = inPage(GAMES.dungeon, { capacity: 4096, saved: { save } });
    hold(game, 'Enter', 3);
    expect(shown(game)).toContain('Not saved');
    for (let tap = 0; tap < 2; tap++) click(game, 1, 1);
    game.run(5);
    expect(game.scenes.current).toBe('play');
  });

  test('its map, tile set and sheets are what the scripts write', () => {
    const made = Object.entries({ ...cast, ...level, ...tileSets }).filter(
      ([path]) => !path.endsWith('.png'),
    );
    for (const [path, make] of made) expect(readFileSync(`games/${path}`, 'utf8'), path).toBe(make());
  });
});
