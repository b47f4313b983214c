import { loadGame } from 'escapement';
import { range } from './index.js';

/** By name, each with its files loaded. */
export const GAMES = {};
for (const [path, game] of Object.entries(
  import.meta.glob('../../games/*/game.ts', { eager: true, import: 'default' }),
))
  GAMES[path.split('/').at(-2)] = await loadGame(game);

const KEYS = ['Space', 'ArrowLeft', 'ArrowRight', 'ArrowRight', 'ArrowUp', 'Enter'];
const MESSAGES = [
  ...['Start', 'Start', 'Stop', 'Step', 'Call'].map((name) => ['command', name]),
  ...['move', 'point', 'line', 'face', 'delete'].map((tool) => ['tool', tool]),
  ...[
    ['speed', 0.95],
    ['speed', 0.7],
    ['order', 2],
    ['count', 300],
    ['count', 500],
    ['shuffle'],
    ['projection', 'orthographic'],
  ],
];

/** For each tick, the things that a restless player does before it. */
export function randomInput(random, ticks) {
  const place = () => ({ x: random.int(800), y: random.int(450) });
  const events = [
    () => ({ type: random.pick(['keydown', 'keydown', 'keyup']), code: random.pick(KEYS) }),
    () => ({
      type: random.pick(['pointerdown', 'pointerup']),
      ...place(),
      pointerId: random.pick([0, 0, 0, 1]),
    }),
    () => ({ type: 'pointermove', ...place() }),
    () =>
      random.pick([
        { type: 'wheel', deltaY: 100 },
        { type: 'blur' },
        { type: 'gamepad', buttons: [random.int(2)], axes: [random.int(3) - 1] },
      ]),
  ];
  return range(ticks).map(() => {
    const pushed = range(random.pick([0, 0, 0, 1, 2])).map(() => random.pick(events)());
    const message = random.int(20) === 0 && random.pick(MESSAGES);
    return (game) => {
      for (const event of pushed) game.input.push(event);
      if (message) game.send(...message);
    };
  });
}
