import { createGame } from 'escapement';
import { ui } from 'escapement/ui';
import { underRules } from './index.js';

/** Returns the game, and what `build` returned. */
export function start(build = () => {}, { rules, theme, ...options } = {}) {
  let made;
  const setup = (game) => void (made = build(game.use(ui()), game));
  const definition = { name: 'ui', plugins: [ui({ theme })], setup };
  const game = rules ? underRules(rules, definition) : createGame(definition, { capacity: 512, ...options });
  return [game, made];
}

const PAD = ['A', 'B', ...Array(10), 'Up', 'Down', 'Left', 'Right'];
/** Presses each key, or button of a gamepad, in a tick of its own. */
export function press(game, ...names) {
  for (const name of names) {
    if (PAD.includes(name))
      for (const down of [1, 0])
        game.input.push({ type: 'gamepad', buttons: PAD.map((each) => (each === name ? down : 0)) });
    else for (const type of ['keydown', 'keyup']) game.input.push({ type, code: name });
    game.run(1);
  }
}
export const place = ({ box: { x, y, width, height } }) => [x, y, width, height];
export const middle = ({ box }) => [box.x + box.width / 2, box.y + box.height / 2];
