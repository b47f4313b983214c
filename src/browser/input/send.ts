import type { GameInput } from '../../input/events.js';

/** Hands an event to the game. One that is `deliberate` shows a wish to play on, and so may begin a new future. */
export type Send = (event: GameInput, deliberate: boolean) => void;
