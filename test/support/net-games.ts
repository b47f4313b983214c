// Games for several players, each of which leans on other parts of the engine. What they emit begins with its tick.
import { Collider, defineComponent, loadGame, Solid, Velocity } from 'escapement';
import { multiplayer } from 'escapement/net';
import { Body, physics } from 'escapement/physics';
import { tiles } from 'escapement/tiles';
import { ui } from 'escapement/ui';

const steer = ({ input }, speed) => ({
  x: speed * input.axis('ArrowLeft', 'ArrowRight'),
  y: speed * input.axis('ArrowUp', 'ArrowDown'),
});

/** `state.counts` says how often each thing has happened, so that a test can tell that it did. */
function define(name, seats, plugins, state, setup) {
  const net = multiplayer({ players: seats });
  return loadGame({
    name,
    capacity: 256,
    plugins: [net, ...plugins],
    state: { counts: {}, ...state },
    setup(game) {
      const tell = (what, ...more) => {
        game.state.counts[what] = (game.state.counts[what] ?? 0) + 1;
        game.emit('news', [game.tick, what, ...more]);
      };
      setup(game, game.use(net), tell);
    },
  });
}

const Shot = defineComponent('Shot', {});
const Ship = defineComponent('Ship', {});

/** Scenes, timers, tweens, chance, and shapes that come and go, with their handles in the state. */
export const brawl = (seats) =>
  define(
    'brawl',
    seats,
    [],
    { ships: [], shots: [], last: null },
    (game, { players, onJoin, onLeave }, tell) => {
      const { state, random, scenes } = game;
      const anyone = (code) => players.some(({ input }) => input.pressed(code));
      onJoin(({ index }) => tell('join', index));
      onLeave(({ index }) => tell('leave', index));
      scenes.add('pause', () => {
        tell('push');
        game.tween(game.add.rect({ width: 10, height: 10 }), { x: 300 }, { duration: 200 });
        game.after(250, () => scenes.pop());
      });
      scenes.add('play', () => {
        tell('round');
        Object.assign(state, { ships: players.map(() => null), shots: [] });
        game.after(3000 + random.int(1000), () => scenes.go('play'));
        game.every(400, () => tell('timer', random.int(100)));
        game.onCollision(Shot, Ship, {
          begin(shot, ship) {
            tell('hit', shot.id, ship.id);
            game.tween(ship, { angle: random.int(360) }, { duration: 300 });
            shot.remove();
          },
        });
        game.system('fly', () => {
          for (const player of players) {
            const { index, input, present, camera } = player;
            if (!present) state.ships[index]?.remove();
            if (!present) state.ships[index] = null;
            if (!present) continue;
            const ship = (state.ships[index] ??= game.add
              .circle({ x: 300 + 40 * index, y: 300, radius: 15 })
              .with(Ship)
              .with(Collider)
              .with(Velocity));
            ship.set(Velocity, steer(player, 90));
            camera.x = ship.x - 400;
            if (!input.pressed('Space') && !input.pressed('Pointer')) continue;
            const side = random.pick([-1, 1]);
            const shot = game.add.circle({ x: ship.x + 22 * side, y: ship.y, radius: 4 }).with(Shot);
            state.shots.push((state.last = shot.with(Collider).with(Velocity, { x: 120 * side })));
            game.after(600, () => shot.alive && shot.remove());
            tell('shot', shot.id);
          }
          state.shots = state.shots.filter(({ alive }) => alive);
          if (anyone('KeyP') && random.bool()) scenes.push('pause');
        });
      });
      scenes.go('play');
    },
  );

/** Solid players dig and build in a map. */
export const mine = (seats) =>
  define('mine', seats, [tiles()], {}, (game, { players }, tell) => {
    const map = game.use(tiles()).create({
      rows: ['##########', '#........#', '#.o.oo.o.#', '#oooooooo#', '#oooooooo#', '##########'],
      legend: { '#': { color: 'gray', solid: true }, o: { color: 'peru', solid: true } },
      tileWidth: 40,
    });
    const [layer] = map.layers;
    const earth = layer.get(1, 3);
    const miners = players.map(({ index }) =>
      game.add
        .circle({ x: 60 + 38 * index, y: 60, radius: 12 })
        .with(Collider)
        .with(Solid)
        .with(Velocity),
    );
    game.system('dig', () => {
      for (const player of players) {
        const miner = miners[player.index];
        miner.set(Velocity, { x: steer(player, 150).x, y: 100 });
        const { column, row } = layer.toCell(miner.x, miner.y + 30);
        if (row < 1 || row > 4 || column < 1 || column > 8) continue;
        if (player.input.pressed('Space')) {
          layer.set(column, row, 0);
          tell('dig', column, row);
        }
        if (player.input.pressed('Enter')) layer.set(9 - column, 4, earth);
      }
    });
  });

/** Rigid bodies that are pushed, made, joined and removed. */
export const yard = (seats) =>
  define('yard', seats, [physics()], { crates: [] }, (game, { players }, tell) => {
    const { joint } = game.use(physics());
    const { crates } = game.state;
    game.add.rect({ x: -2000, y: 560, width: 5000, height: 40 }).with(Body, { type: 'static' });
    const plank = game.add.rect({ x: 300, y: 500, width: 200, height: 10 }).with(Body);
    joint('revolute', null, plank, { x: 400, y: 505 });
    const balls = players.map(({ index }) =>
      game.add.circle({ x: 320 + 45 * index, y: 440, radius: 18 }).with(Body),
    );
    game.onCollision(plank, Body, { begin: (_, other) => tell('touch', other.id) });
    game.system('push', () => {
      for (const player of players) {
        const ball = balls[player.index];
        const { x } = steer(player, 200);
        if (x !== 0) ball.set(Velocity, { x });
        if (!player.input.pressed('Space')) continue;
        const crate = game.add.rect({ x: ball.x, y: ball.y - 70, width: 20, height: 20 }).with(Body);
        joint(game.random.pick(['rope', 'spring', 'revolute']), ball, crate);
        if (crates.push(crate) > 3) crates.shift().remove();
        tell('joint');
      }
    });
  });

/** Widgets, which anyone may work. */
export const lounge = (seats) =>
  define('lounge', seats, [ui()], {}, (game, _, tell) => {
    const { button, slider, toggle } = game.use(ui());
    game.scenes.add('menu', () => {
      button({
        x: 0,
        y: 0,
        width: 800,
        height: 400,
        text: 'Back',
        focused: true,
        onClick: () => game.scenes.pop(),
      });
      toggle({ x: 0, y: 400, width: 800, height: 200, text: 'Ready', onChange: (on) => tell('change', on) });
    });
    const open = () => (tell('click'), game.scenes.push('menu'));
    button({ x: 0, y: 0, width: 800, height: 300, text: 'Menu', onClick: open });
    slider({
      x: 0,
      y: 300,
      width: 800,
      height: 300,
      text: 'Pace',
      onChange: (value) => tell('change', value),
    });
  });
