import type { Engine } from '../game/engine.js';
import type { GameInput } from '../game/events.js';
import type { Surface } from './surface.js';

const SCROLL_KEYS = /^(Arrow|Page|Space$|Home$|End$)/;
const WHEEL_UNITS = [1, 16, 400];

/** Whether a key is meant for the part of the page that has the focus. */
function isForPage(event: KeyboardEvent, canvas: HTMLElement): boolean {
  const [target] = event.composedPath();
  if (target === canvas || !(target instanceof HTMLElement)) return false;
  if (target.isContentEditable || target.matches('input, textarea, select, [data-escapement]')) return true;
  return /^(Space|Enter)$/.test(event.code) && target.matches('button, a, summary');
}

/** Feeds the page's keyboard, pointers and gamepads to a game. */
export class DomInput {
  private readonly held = new Set<string>();
  /** The last state sent of each gamepad, as JSON. */
  private readonly pads = new Map<number, string>();
  private wasInPast = false;

  constructor(
    surface: Surface,
    private readonly current: () => Engine,
    signal: AbortSignal,
  ) {
    const { canvas } = surface;
    const onPointer = (event: PointerEvent): void => {
      const type =
        event.type === 'pointercancel'
          ? 'pointerup'
          : (event.type as 'pointerup' | 'pointerdown' | 'pointermove');
      if (type === 'pointerdown') {
        canvas.focus({ preventScroll: true });
        if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
      }
      // A cancelled touch has no position of its own.
      const last = event.type === 'pointercancel' ? current().devices.pointer : undefined;
      const pointerId = event.pointerType === 'touch' ? (Math.abs(event.pointerId) % 1e9) + 1 : 0;
      this.send(
        {
          type,
          ...(last ? { x: last.stageX, y: last.stageY } : surface.toStage(event)),
          pointerId,
          button: Math.max(event.button, 0),
        },
        type === 'pointerdown',
      );
    };
    for (const type of ['pointerdown', 'pointermove', 'pointerup', 'pointercancel'] as const)
      canvas.addEventListener(type, onPointer, { signal });
    canvas.addEventListener('contextmenu', (event) => event.preventDefault(), { signal });
    canvas.addEventListener('wheel', (event) => this.onWheel(event), { signal, passive: false });
    addEventListener('keydown', (event) => this.onKeyDown(event, canvas), { signal });
    addEventListener('keyup', ({ code }) => this.onKeyUp(code), { signal, capture: true });
    addEventListener('blur', () => this.releaseAll(), { signal });
    document.addEventListener('visibilitychange', () => document.hidden && this.releaseAll(), { signal });
  }

  /** Once a frame. */
  poll(): void {
    const { inPast } = this;
    // What was held down in the recording is not held down by anyone now.
    if (this.wasInPast && !inPast && this.current().journal.pending.length === 0) this.letGo();
    this.wasInPast = inPast;
    const pads = readGamepads();
    for (const index of new Set([...pads.keys(), ...this.pads.keys()])) {
      const pad = pads[index];
      if (index > 15 || (!pad && !this.pads.has(index))) continue;
      // Coarse steps, so that a resting stick does not fill the log.
      const buttons =
        pad?.buttons.slice(0, 17).map(({ value, pressed }) => coarse(value || Number(pressed))) ?? [];
      const axes = pad?.axes.slice(0, 4).map((value) => (Math.abs(value) < 0.15 ? 0 : coarse(value))) ?? [];
      const state = JSON.stringify([buttons, axes]);
      if (state !== this.pads.get(index))
        this.send(
          { type: 'gamepad', index, buttons, axes },
          buttons.some((value) => value > 0.5),
        );
      if (pad) this.pads.set(index, state);
      else this.pads.delete(index);
    }
  }

  private get inPast(): boolean {
    const { history, schedule } = this.current();
    return history.latest > schedule.tick;
  }

  /** In the past, only a deliberate press may replace the recorded future. */
  private send(event: GameInput, deliberate: boolean): void {
    const { game, journal, history } = this.current();
    if (history.busy && deliberate) return;
    if (this.inPast) {
      if (!deliberate) return;
      this.letGo();
    }
    const last = journal.pending.at(-1);
    if (event.type === 'pointermove' && last?.type === 'pointermove' && last.pointerId === event.pointerId)
      journal.pending.pop();
    game.input.push(event);
  }

  private letGo(): void {
    const { game, devices } = this.current();
    if (devices.levels.size > 0) game.input.push({ type: 'blur' });
  }

  private onKeyDown(event: KeyboardEvent, canvas: HTMLElement): void {
    const { code, ctrlKey, metaKey, key } = event;
    const shortcut = (ctrlKey && key !== 'Control') || metaKey;
    if (!code || shortcut || event.defaultPrevented || isForPage(event, canvas)) return;
    if (SCROLL_KEYS.test(code)) event.preventDefault();
    if (event.repeat) return;
    const { game, definition } = this.current();
    if (code === definition.pauseKey) return game.input.push({ type: 'keydown', code });
    this.held.add(code);
    // Keys that move about the page are not taken as a wish to play on.
    this.send({ type: 'keydown', code }, !/^(Tab|Shift|Alt|Control|Escape|F\d)/.test(code));
  }

  private onKeyUp(code: string): void {
    if (this.held.delete(code)) this.send({ type: 'keyup', code }, false);
  }

  private onWheel(event: WheelEvent): void {
    if (!this.current().game.input.usesWheel) return;
    event.preventDefault();
    const unit = WHEEL_UNITS[event.deltaMode];
    this.send(
      { type: 'wheel', deltaX: Math.round(event.deltaX * unit), deltaY: Math.round(event.deltaY * unit) },
      false,
    );
  }

  private releaseAll(): void {
    this.held.clear();
    this.pads.clear();
    this.send({ type: 'blur' }, false);
  }
}

const coarse = (value: number): number => Math.max(-1, Math.min(Math.round(value * 20) / 20, 1));

function readGamepads(): (Gamepad | null)[] {
  try {
    return [...navigator.getGamepads()];
  } catch {
    // The page's policy forbids them, or the browser has none.
    return [];
  }
}
