import { loadGame } from './measure.js';

export const dodgeball = await loadGame('dodgeball');

/** Plays DodgeBall well enough to survive: three shots a second, at the oldest enemy. */
export function play(game, ticks) {
  for (let done = 0; done < ticks; done += 20) {
    const y = (game.shapes().find((shape) => shape.type === 'rect')?.y ?? 300) + 15;
    game.input.push({ type: 'pointerdown', x: 0, y });
    game.input.push({ type: 'pointerup', x: 0, y });
    game.run(20);
  }
}
