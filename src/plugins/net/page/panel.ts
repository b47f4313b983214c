import type { Match } from '../join.js';
import { make } from './dom.js';

const MAX_DELAY_MS = 500;
/** Figures that changed in every frame could not be read. */
const REFRESH_MS = 200;

const FIGURES: Record<string, (match: Match) => string | number> = {
  Connection: ({ status }) => status,
  Seat: ({ player }) => player ?? 'spectator',
  'Round trip': ({ stats }) => `${Math.round(stats.roundTrip)} ms`,
  Rollbacks: ({ stats }) => stats.rollbacks,
  'Confirmed tick': ({ confirmedTick }) => confirmedTick,
  'Predicted ticks': ({ game, confirmedTick }) => Math.max(game.tick - confirmedTick, 0),
  Desync: ({ desync }) => (desync === null ? 'none' : `at tick ${desync}`),
};

/** The devtools' tab, which takes their styles. Returns the function that brings it up to date. */
export function fillPanel(element: HTMLElement, current: () => Match | undefined): () => void {
  const rows = Object.entries(FIGURES).map(([label, read]) => {
    const cell = make('td', {});
    return { read, cell, row: make('tr', {}, make('td', {}, label), cell) };
  });
  const delay = make('input', {
    type: 'range',
    ariaLabel: 'Added delay',
    max: `${MAX_DELAY_MS}`,
    step: '10',
  });
  const delayText = make('output', {});
  delay.oninput = () => Object.assign(current() ?? {}, { addedDelay: delay.valueAsNumber });
  element.replaceChildren(
    make('table', { ariaLabel: 'Network' }, make('tbody', {}, ...rows.map(({ row }) => row))),
    make('div', { className: 'slider' }, make('span', {}, 'Delay'), delay, delayText),
    make(
      'p',
      { className: 'muted' },
      "Add delay to this screen's connection, to feel the game from far away.",
    ),
  );

  let refreshedAt = -Infinity;
  return () => {
    const match = current();
    if (!match || performance.now() - refreshedAt < REFRESH_MS) return;
    refreshedAt = performance.now();
    for (const { read, cell } of rows) cell.textContent = String(read(match));
    delay.valueAsNumber = match.addedDelay;
    delayText.value = `+${match.addedDelay} ms`;
  };
}
