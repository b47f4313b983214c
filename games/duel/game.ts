import { defineGame, math } from 'escapement';
import { multiplayer } from 'escapement/net';

const [COLORS, NAMES] = [
  ['#ff6b6b', '#5aa9ff'],
  ['Red', 'Blue'],
];
const [GOLD, INK, MUTED, DARK] = ['#f5b942', '#e8ecf4', '#8b95ab', '#10141f'];
const WAYS = { Up: 'KeyW', Left: 'KeyA', Down: 'KeyS', Right: 'KeyD' };
const seats = multiplayer({
  players: 2,
  // How one keyboard is shared. Online, everyone may use either set.
  keys: [
    { KeyW: 'KeyW', KeyA: 'KeyA', KeyS: 'KeyS', KeyD: 'KeyD', Space: 'Space' },
    { ArrowUp: 'KeyW', ArrowLeft: 'KeyA', ArrowDown: 'KeyS', ArrowRight: 'KeyD', Enter: 'Space' },
  ],
});

export default defineGame({
  name: 'duel',
  background: DARK,
  plugins: [seats],
  params: { rounds: 3, run: 4.5, throw: 13 }, // speeds are in units a tick
  state: { scores: [0, 0], balls: [{ vx: 0, vy: 0, holder: -1, thrower: -1 }] },
  assets: {
    sounds: {
      throw: new URL('./throw.wav', import.meta.url).href,
      hit: new URL('./hit.wav', import.meta.url).href,
      win: new URL('./win.wav', import.meta.url).href,
    },
  },
  setup(game) {
    const { add, state, params, scenes } = game;
    const { players, onJoin, onLeave } = game.use(seats);
    const say = (text: string, x: number, y: number, size: number, fill: string) =>
      add.label({ x, y, text, font: `bold ${size}px sans-serif`, fill, align: 'center' });

    const boards = players.map(({ input, index: i }) => {
      for (const [way, key] of Object.entries(WAYS))
        input.bind(way, key, `Arrow${way}`, `Gamepad${way}`, `GamepadLeftStick${way}`);
      input.bind('throw', 'Space', 'Enter', 'GamepadA');
      const gradient = { colors: [`${COLORS[i]}38`, `${COLORS[i]}0a`], angle: i * 180 };
      add.rect({ x: 20 + i * 380, y: 80, width: 380, height: 500, gradient });
      add.circle({ x: 110 + i * 580, y: 330, radius: 46, stroke: `${COLORS[i]}40`, lineWidth: 2 });
      say(NAMES[i].toUpperCase(), 270 + i * 260, 50, 20, COLORS[i]);
      return say('0', 355 + i * 90, 57, 44, INK);
    });
    add.rect({ x: 20, y: 80, width: 760, height: 500, corner: 4, stroke: '#4a5678', lineWidth: 3 });
    add.line({ x0: 400, y0: 80, x1: 400, y1: 580, stroke: '#4a5678', lineWidth: 3 });
    add.circle({ x: 400, y: 330, radius: 80, stroke: '#4a5678', lineWidth: 3 });
    say(`First to ${params.rounds}`, 740, 50, 15, MUTED);
    game.system('score', () => boards.forEach((board, i) => (board.text = `${state.scores[i]}`)));
    onJoin(({ returning }) => returning || (state.scores = [0, 0]));
    onLeave(() => scenes.go('wait'));

    scenes.add('wait', () => {
      add.rect({ x: 190, y: 290, width: 420, height: 80, corner: 12, fill: DARK, stroke: '#4a5678' });
      say('Waiting for a player…', 400, 340, 30, INK);
      game.system('wait', () => players.every(({ present }) => present) && scenes.go('round'));
    });

    scenes.add('round', () => {
      if (state.scores.includes(params.rounds)) state.scores = [0, 0];
      state.balls = [0, 1, 2].map(() => ({ vx: 0, vy: 0, holder: -1, thrower: -1 }));
      const bodies = players.map((player, i) => {
        const body = add.group({ x: 110 + i * 580, y: 330, scaleX: i ? -1 : 1 });
        body.add(add.circle({ radius: 22, fill: COLORS[i], stroke: INK, lineWidth: 3 }));
        for (const y of [-7, 7]) body.add(add.circle({ x: 9, y, radius: 4, fill: DARK }));
        return body.add(player.show(add.circle({ radius: 30, stroke: `${COLORS[i]}90`, lineWidth: 2 })));
      });
      const balls = [180, 330, 480].map((y) => add.circle({ x: 400, y, radius: 12, stroke: INK }));
      const title = say(`Round ${state.scores[0] + state.scores[1] + 1}`, 400, 140, 36, INK);
      game.after(1200, () => title.remove());

      game.system('players', () => {
        for (const { input, index: i } of players) {
          const [body, { pointer }] = [bodies[i], input];
          const pull = (distance: number) => (pointer.down ? math.clamp(distance / 20, -1, 1) : 0);
          const across = input.axis('Left', 'Right') || pull(pointer.x - body.x);
          const down = input.axis('Up', 'Down') || pull(pointer.y - body.y);
          body.x = math.clamp(body.x + across * params.run, 44 + i * 380, 376 + i * 380);
          body.y = math.clamp(body.y + down * params.run, 104, 556);
          const ball = state.balls.find(({ holder }) => holder === i);
          if (!ball || !(input.pressed('throw') || pointer.released)) continue;
          Object.assign(ball, { vx: i ? -params.throw : params.throw, vy: down * 5, holder: -1, thrower: i });
          game.sound.play('throw', { rate: 1 + i / 5 });
        }
      });

      game.system('balls', () => {
        for (const [n, ball] of state.balls.entries()) {
          const [shape, hand] = [balls[n], bodies[ball.holder]];
          if (hand) shape.moveTo(hand.x + 26 * hand.scaleX, hand.y + 14);
          else shape.move((ball.vx *= 0.993), (ball.vy *= 0.993));
          // A ball that meets an end wall is dead, and rolls back for the other side to take.
          if (Math.abs(shape.x - 400) > 366 && !hand)
            [ball.vx, ball.thrower] = [shape.x < 400 ? 1.5 : -1.5, -1];
          if (Math.abs(shape.y - 330) > 236) ball.vy = Math.abs(ball.vy) * Math.sign(330 - shape.y);
          shape.fill = COLORS[ball.thrower] ?? GOLD;
          const { x, y } = shape;
          if (ball.thrower >= 0)
            add.particles({ x, y, burst: 2, speed: 25, size: 9, life: 300, color: shape.fill });
          for (const [i, body] of bodies.entries()) {
            if (ball.holder >= 0 || ball.thrower === i || math.hypot(body.x - x, body.y - y) > 34) continue;
            if (ball.thrower >= 0) return scenes.push('hit', { winner: ball.thrower, x: body.x, y: body.y });
            if (state.balls.every(({ holder }) => holder !== i)) ball.holder = i;
          }
        }
      });
    });

    scenes.add('hit', ({ winner, x, y }: { winner: number; x: number; y: number }) => {
      const won = ++state.scores[winner] === params.rounds;
      add.rect({ x: 20, y: 80, width: 760, height: 500, fill: `${DARK}90` });
      add.particles({ x, y, burst: 70, speed: 380, size: 10, color: COLORS[1 - winner] });
      game.sound.play(won ? 'win' : 'hit');
      say(`${NAMES[winner]} ${won ? 'takes the match' : 'scores'}`, 400, 200, 44, COLORS[winner]);
      if (won) players[winner].show(say('You win', 180 + winner * 440, 440, 60, GOLD));
      game.after(1300, () => {
        if (!won) return scenes.go('round');
        const offer = say('Throw for a rematch', 400, 545, 20, INK);
        for (const player of players) player.show(offer);
        const asks = () => players.some(({ input }) => input.pressed('throw') || input.pointer.released);
        game.system('rematch', () => asks() && scenes.go('round'));
      });
    });
    scenes.go('wait');
  },
});
