import { createGame, verifyGame } from 'escapement';
import { multiplayer } from 'escapement/net';
import { ui } from 'escapement/ui';
import { describe, expect, it, vi } from 'vitest';
import { toRow } from '../../../src/protocol/rows.js';

const down = (code) => ({ type: 'keydown', code });
const up = (code) => ({ type: 'keyup', code });
const at = (type, x, y, pointerId = 0) => ({ type: `pointer${type}`, x, y, pointerId });

function offline(setup = () => {}, options = {}, more = []) {
  const plugin = multiplayer({ players: 2, ...options });
  const definition = {
    name: 'seats',
    capacity: 64,
    plugins: [plugin, ...more],
    setup: (game) => void setup(game, game.use(plugin)),
  };
  const game = createGame(definition, { history: true });
  const press = (...events) => {
    for (const event of events) game.input.push(event);
    game.run(1);
  };
  return { game, definition, press, ...game.use(plugin) };
}

/** As in the replay of a match. `hear` runs a tick with pairs of a player and an event or a row. */
function online(setup, more) {
  const made = offline(setup, {}, more);
  const hear = (...pairs) => {
    for (const [index, event] of pairs) made.game.send('net', [index, event.type ? toRow(event) : event]);
    made.game.run(1);
  };
  made.game.send('net', null);
  return { ...made, hear };
}
const [JOIN, LEAVE] = [[0], [1]];

describe('at one keyboard', () => {
  const keys = [{ KeyW: 'ArrowUp', KeyI: 'ArrowUp' }, { ArrowUp: 'ArrowUp' }];

  it('hands out keys, and tells the page of them', () => {
    const { game, players, press } = offline(undefined, { keys });
    const holders = (code) => players.map(({ input }) => input.isDown(code));
    expect(game.engine.inputNames.asked).toContain('KeyW');
    press(down('ArrowUp'), down('Space'));
    expect([holders('ArrowUp'), holders('Space')]).toEqual([
      [false, true],
      [true, false],
    ]);
    press(up('ArrowUp'), down('KeyW'), down('KeyI'), up('KeyW'));
    expect([holders('ArrowUp'), holders('KeyI')]).toEqual([
      [true, false],
      [false, false],
    ]);
    press({ type: 'blur' });
    expect([players[0].input.released('ArrowUp'), game.input.isDown('KeyI')]).toEqual([true, false]);
  });

  it('gives gamepad i to player i, and the pointer to whom keys names', () => {
    const { game, players, press, screen } = offline(undefined, { keys: [{}, { Pointer: 'Pointer' }] });
    press({ type: 'gamepad', index: 1, buttons: [1] }, at('down', 5, 6), { type: 'wheel', deltaY: 3 });
    const read = (input) => [input.pressed('GamepadA'), input.pressed('Pointer'), input.wheel.y];
    expect(players.map(({ input }) => read(input))).toEqual([
      [false, false, 0],
      [true, true, 3],
    ]);
    expect(read(game.input)).toEqual([true, true, 3]);
    expect([game.input.isDown('GamepadA:0'), game.input.isDown('GamepadA:1')]).toEqual([false, true]);
    expect(screen.player).toBe(players[1]);
  });

  it('records what is pushed to a player, and follows both kinds of binding', () => {
    const { game, players, definition } = offline((game, { players }) => {
      game.input.bind('jump', 'Space');
      players[1].input.bind('duck', 'Space');
    });
    players[1].input.push(down('Space'));
    game.run(1);
    const actions = () =>
      [game, ...players].map(({ input }) => ['jump', 'duck'].filter((name) => input.pressed(name)));
    expect(actions()).toEqual([['jump'], [], ['jump', 'duck']]);
    game.run(3);
    game.seek(1);
    expect(actions()).toEqual([['jump'], [], ['jump', 'duck']]);
    expect(verifyGame(definition, { ticks: 40, fuzz: true }).ok).toBe(true);
  });

  it.each([[{}], [[1]], [[{ KeyW: 3 }]], [[{}, {}, {}]], [[new Map()]], [[{ GamepadA: 'Space' }]]])(
    'refuses the keys %j',
    (given) => expect(() => multiplayer({ players: 2, keys: given })).toThrow(/^multiplayer: keys/),
  );
});

it("gives a lone player's input, and the game's, all that a game without players gets", () => {
  const plain = createGame({
    name: 'plain',
    capacity: 8,
    setup: (game) => void game.input.bind('go', 'KeyA', 'Pointer'),
  });
  const { game, players, hear } = online((game) => game.input.bind('go', 'KeyA', 'Pointer'));
  const { random } = plain;
  const pick = (list) => list[random.int(0, list.length - 1)];
  const makers = [
    () => pick([down, up])(pick(['KeyA', 'KeyB'])),
    () => at(pick(['down', 'move', 'up', 'cancel']), random.int(0, 99), 7, pick([0, 1, 2])),
    () => ({ ...at(pick(['down', 'up']), 1, 2), button: 2 }),
    () => ({ type: 'gamepad', index: 0, buttons: [pick([0, 1])], axes: [pick([0, -0.5, 1])] }),
    () => pick([{ type: 'blur' }, { type: 'text', text: 'é' }, { type: 'wheel', deltaY: 4, deltaX: 1 }]),
  ];
  const names = ['go', 'KeyA', 'KeyB', 'Pointer', 'PointerRight', 'GamepadA', 'GamepadLeftStickLeft'];
  const read = (input) => [
    names.map((name) => [input.value(name), input.pressed(name), input.released(name)]),
    [input.pointer, ...input.touches].map((each) => ({ ...each, id: 0, x: each.x })),
    [input.text, { ...input.wheel }],
  ];
  for (let tick = 0; tick < 200; tick++) {
    const events = [0, 1]
      .map(() => pick(makers)())
      .map((event) => ('x' in event && event.type !== 'pointercancel' ? { button: 0, ...event } : event));
    for (const event of events) plain.input.push(event);
    plain.run(1);
    hear(...events.map((event) => [1, event]));
    expect(read(players[1].input)).toEqual(read(plain.input));
    expect(read(game.input)).toEqual(read(plain.input));
  }
});

describe('online', () => {
  const click = (type, x, y) => ({ ...at(type, x, y), button: 0 });

  it('holds a key while anyone does', () => {
    const { game, hear } = online();
    hear([0, JOIN], [1, JOIN], [0, down('Space')], [1, down('Space')], [1, click('down', 1, 1)]);
    hear([0, { type: 'blur' }], [0, down('Pointer')], [0, up('Pointer')]);
    const { input } = game;
    expect([input.isDown('Space'), input.released('Pointer'), input.pointer.down]).toEqual([
      true,
      false,
      true,
    ]);
    hear([1, LEAVE]);
    expect([input.released('Space'), input.pointer.released]).toEqual([true, true]);
  });

  it("keeps pointers apart, each under its player's camera", () => {
    const events = [];
    const { game, players, hear } = online((game, { players }) => {
      game.camera.x = 500;
      players[1].camera.x += 1000;
      const box = game.add.rect({ x: 1100, y: 0, width: 50, height: 50 });
      for (const type of ['pointerdown', 'drag', 'pointerup'])
        box.on(type, ({ player, x }) => events.push([type, player, x]));
    });
    hear(
      [1, click('down', 10, 10)],
      [0, click('down', 10, 10)],
      [0, at('move', 20, 10)],
      [0, click('up', 20, 10)],
    );
    expect([game, ...players].map(({ input }) => input.pointer.x)).toEqual([1110, 120, 1110]);
    expect(events).toEqual([['pointerdown', 1, 1110]]);
  });

  it('lets a player work only the widgets that are on that screen', () => {
    const widgets = ui();
    const clicks = [];
    const { hear } = online(
      (game, { players }) => {
        for (const { index, show } of players)
          show(
            game
              .use(widgets)
              .button({ x: 0, y: 0, width: 90, height: 40, text: 'Go', onClick: () => clicks.push(index) })
              .shape,
          );
      },
      [widgets],
    );
    hear();
    for (const index of [0, 1]) hear([index, click('down', 9, 9)], [index, click('up', 9, 9)]);
    expect(clicks).toEqual([0, 1]);
  });

  it("counts a player's click on a button, whatever another's pointer does", () => {
    const widgets = ui();
    const onClick = vi.fn();
    const { hear } = online(
      (game) => game.use(widgets).button({ x: 0, y: 0, width: 90, height: 40, text: 'Go', onClick }),
      [widgets],
    );
    hear();
    hear(
      [0, click('down', 9, 9)],
      [1, click('down', 300, 9)],
      [1, click('up', 9, 9)],
      [1, at('move', 300, 9)],
    );
    expect(onClick).toHaveBeenCalledTimes(0);
    hear([0, click('up', 9, 9)], [1, click('down', 9, 9)], [1, LEAVE]);
    expect(onClick).toHaveBeenCalledTimes(1);
  });

  it('tells of joining and leaving before the systems, in scenes too', () => {
    const log = [];
    const { game, hear } = online((game, { onJoin, onLeave, players }) => {
      const note =
        (what) =>
        ({ index }) =>
          log.push(`${game.tick} ${what} ${index}`);
      onJoin(note('join'));
      onLeave(note('leave'));
      game.system('first', () => game.tick === 0 && log.push(`sees ${players[0].present}`), {
        before: 'timers',
      });
      game.scenes.add('title', () => {});
      game.scenes.add('play', () => void onJoin(note('play')));
      game.scenes.go('title');
    });
    hear([0, JOIN], [0, JOIN]);
    game.scenes.go('play');
    hear();
    game.scenes.push('title');
    hear();
    hear([1, JOIN]);
    game.scenes.pop();
    hear();
    game.scenes.go('title');
    hear([1, LEAVE]);
    hear([1, JOIN]);
    expect(log.join(', ')).toBe('0 join 0, sees true, 1 play 0, 3 join 1, 4 play 1, 5 leave 1, 6 join 1');
  });

  it('says who sent a message, and outlives a listener that trips over one', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const said = [];
    const { game, hear } = online((game, { onMessage }) => {
      game.onMessage('say', (data) => said.push(data.text));
      onMessage('say', (_, { index }) => said.push(index));
    });
    hear([1, JOIN], [1, [14, 'say', null]], [1, [14, 'say', { text: 'hi' }]]);
    expect(said).toEqual(['hi', 1]);
    expect(game.warnings[0].message).toMatch(/message "say"/);
    warn.mockRestore();
  });

  it('ignores rows that are malformed or forged', () => {
    const [clean, attacked] = [0, 1].map(() =>
      online((game) => game.onMessage('net:join', () => game.add.circle({ radius: 1 }))),
    );
    const rows = [
      [], [99], [-1], ['2', 'KeyA'], [2.5], [2], [2, 7], [2, 'KeyA', 1], [2, 'x'.repeat(99)], [5, 'a', 1], [5, 1e308, 0],
      [9, [9], []], [9, [], [], 99], [10, 1e308], [12, {}], [14], [14, ''], [14, 5], [14, 'net', [0, [2, 'KeyA']]],
      [14, 'net', [0, LEAVE]], [14, 'net', null], [14, 'net:join', 5], 'row',
    ]; // prettier-ignore
    for (const { hear } of [clean, attacked]) hear([0, JOIN], [1, JOIN]);
    clean.hear();
    for (const data of [3, [], [7, JOIN], ['length', JOIN], {}]) attacked.game.send('net', data);
    attacked.hear(...rows.map((row) => [1, row]));
    expect(attacked.game.hash()).toBe(clean.game.hash());
  });
});
