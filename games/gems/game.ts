import { defineComponent, defineGame, vec2 } from 'escapement';
import type { Point, Shape, ShapePointerEvent, Tween } from 'escapement';
import { ui } from 'escapement/ui';

const [COLUMNS, ROWS, CELL, MOVES] = [7, 9, 56, 20];
const COLORS = ['#ff5470', '#ffb627', '#3ddc97', '#38b6ff', '#c77dff'];
/** Cells are counted down each column in turn. */
const CELLS = Array.from({ length: COLUMNS * ROWS }, (_, i) => i);
const LINES = CELLS.flatMap((i) =>
  (i % ROWS < ROWS - 2 ? [1, ROWS] : [ROWS]).map((n) => [i, i + n, i + 2 * n]),
);
const MENU = { anchor: 'center', width: 330, panel: true, backdrop: true } as const;
const Gem = defineComponent('Gem', { kind: 'u8' });
/** The table with a new score in it, that score's row, and whether it could be saved. */
type Result = { items?: [string, number][]; selected?: number; stored?: boolean };

const centreOf = (i: number): Point =>
  vec2.scale(vec2.of(Math.floor(i / ROWS) + 0.5, (i % ROWS) + 0.5), CELL);
const touch = (a: number, b: number): boolean => vec2.distance(centreOf(a), centreOf(b)) === CELL;
const swap = (all: Shape[], a: number, b: number) => Object.assign([...all], { [a]: all[b], [b]: all[a] });
const hasMove = (gems: Shape[]): boolean =>
  CELLS.some((a) => CELLS.some((b) => touch(a, b) && matchesIn(swap(gems, a, b)).length > 0));

/** The cells that are in a line of three or more. */
function matchesIn(gems: Shape[]): number[] {
  const kinds = gems.map((gem) => gem.get(Gem).kind);
  const matched = LINES.filter(([a, b, c]) => kinds[a] === kinds[b] && kinds[a] === kinds[c]).flat();
  return CELLS.filter((i) => matched.includes(i));
}

export default defineGame({
  name: 'gems',
  width: 420,
  height: 700,
  plugins: [ui({ theme: { size: 20, panel: '#251a4a', raised: '#4a3891', sunken: '#160f30' } })],
  state: { gems: [] as Shape[], score: 0, moves: 0, chosen: -1, busy: false },
  assets: { sounds: { pop: new URL('./pop.wav', import.meta.url).href } },
  setup(game) {
    const { add, state, scenes, storage, sound, width, height } = game;
    const { button, caption, column, list, progress, row, textField, toggle } = game.use(ui());
    const scores = (): [string, number][] => storage.get<[string, number][]>('scores', []);
    add.rect({ width, height, gradient: { colors: ['#3b1d7a', '#120b2b'] } });

    function addGem({ x, y }: Point, kind = game.random.int(COLORS.length)): Shape {
      const [sides, fill] = [[3, 4, 5, 6, 8][kind], COLORS[kind]];
      const points = CELLS.slice(0, sides).map((i) => vec2.polar(23, 90 + (i * 360) / sides));
      const body = add.polygon({ points, fill, stroke: fill, lineWidth: 4 });
      const facet = add.polygon({ points, gradient: { colors: ['#fffd', '#fff1'] } }).scaleBy(0.65);
      return add.group({ x, y }).add(body, facet).with(Gem, { kind });
    }

    scenes.add('title', ({ items = scores(), selected = -1, stored = true }: Result = {}) => {
      const gems = row({ children: COLORS.map((_, kind) => addGem(vec2.of(), kind)) });
      const text = stored ? `You are number ${selected + 1}` : 'Not saved: storage is full or blocked.';
      const note = caption({ text, visible: selected >= 0, live: true });
      const table = list({ width: 300, label: 'Best scores', items, selected, visible: items.length > 0 });
      const play = button({ text: 'Play', primary: true, focused: true, onClick: () => scenes.go('play') });
      column({ anchor: 'center', gap: 24 }).add(caption({ text: 'Gems', size: 84 }), gems, note, table, play);
    });

    scenes.add('play', () => {
      const clip = { x: 0, y: 0, width: COLUMNS * CELL, height: ROWS * CELL };
      const board = add.group({ x: 14, y: 180, clip }).add(add.rect({ ...clip, corner: 16, fill: '#0129' }));
      const mark = add.rect({ width: CELL, height: CELL, corner: 12, anchor: 'center', fill: '#fff4' });
      const score = caption({ y: 18, size: 52, color: COLORS[1], live: true });
      const moves = progress({ x: 14, y: 112, width: clip.width, max: MOVES });
      button({ anchor: 'top-right', text: 'Pause', hud: true, onClick: () => scenes.push('pause') });
      const slide = () => state.gems.map((gem, i) => game.tween(gem, centreOf(i), { duration: 180 }));

      /** Each gem that goes lets those above it drop, and a new one comes in at the top. */
      function replace(cells: number[]): void {
        for (const i of cells) {
          const top = i - (i % ROWS);
          const gem = addGem(vec2.add(state.gems[top], { x: 0, y: -CELL }));
          state.gems.splice(i, 1)[0].remove();
          state.gems.splice(top, 0, gem);
          board.add(gem);
        }
      }

      /** Leaves the board with a move to make, and no match. */
      function deal(): Tween[] {
        for (let cells; (cells = hasMove(state.gems) ? matchesIn(state.gems) : CELLS).length > 0;)
          replace(cells);
        return slide();
      }

      function* turn(a: number, b: number) {
        state.gems = swap(state.gems, a, b);
        yield slide();
        if (matchesIn(state.gems).length > 0) state.moves--;
        else state.gems = swap(state.gems, a, b);
        for (let chain = 1, cells; (cells = matchesIn(state.gems)).length > 0; chain++) {
          state.score += cells.length * chain * 10;
          sound.play('pop', { rate: Math.min(0.85 + chain * 0.15, 2) });
          for (const i of cells) add.particles({ ...vec2.add(board, centreOf(i)), burst: 8, color: '#fd8' });
          yield cells.map((i) => game.tween(state.gems[i], { scaleX: 0, scaleY: 0 }, { ease: 'backIn' }));
          replace(cells);
          yield slide();
        }
        yield deal();
        if (state.moves === 0) scenes.push('over', state.score);
        state.busy = false;
      }

      /** A swipe and two taps both come to this: one cell, and then its neighbour. */
      function choose({ x, y, type }: ShapePointerEvent): void {
        const [last, at] = [state.chosen, board.toLocal(x, y)];
        const cell = Math.floor(at.x / CELL) * ROWS + Math.floor(at.y / CELL);
        if (state.busy || !state.gems[cell]) return;
        state.busy = last >= 0 && touch(last, cell);
        if (state.busy) game.animator(() => turn(last, cell)).start();
        if (state.busy || type === 'pointerdown') state.chosen = state.busy ? -1 : cell;
      }

      Object.assign(state, { score: 0, moves: MOVES, chosen: -1, busy: false });
      state.gems = CELLS.map((i) => addGem(centreOf(i)));
      board.add(mark, ...state.gems);
      board.on('pointerdown', choose).on('drag', choose);
      deal();
      game.system('show', () => {
        Object.assign(mark, centreOf(state.chosen), { visible: state.chosen >= 0 });
        Object.assign(moves, { value: state.moves, text: `Moves left: ${state.moves}` });
        score.text = state.score;
      });
    });

    scenes.add('pause', () => {
      column(MENU).add(
        caption({ text: 'Paused', size: 34 }),
        button({ text: 'Resume', primary: true, focused: true, onClick: () => scenes.pop() }),
        toggle({ text: 'Sound', value: !sound.muted, onChange: (on) => (sound.muted = !on) }),
        button({ text: 'Fullscreen', onClick: () => (game.fullscreen = !game.fullscreen) }),
        button({ text: 'Quit', onClick: () => scenes.go('title') }),
      );
    });

    scenes.add('over', (score: number) => {
      const name = textField({ placeholder: 'Your name', maxLength: 12, focused: true, onSubmit: save });
      function save(): void {
        const [items, selected] = [scores(), scores().filter(([, other]) => other >= score).length];
        items.splice(selected, 0, [name.value.trim() || 'Nobody', score]);
        scenes.go('title', { items, selected, stored: storage.set('scores', items.slice(0, 50)) });
      }
      const done = button({ text: 'Save', primary: true, onClick: save });
      column(MENU).add(caption({ text: `${score} points`, size: 34 }), name, done);
    });
    scenes.go('title');
  },
});
