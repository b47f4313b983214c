import type { Point } from '../../math/types.js';
import type { Surface } from '../surface.js';
import type { Send } from './send.js';

/** The bit in `buttons` for each value of `button`. */
const BITS = [1, 4, 2, 8, 16];
const WHEEL_UNITS = [1, 16, 400];
/** The wheel is sent in steps of this fraction of a pixel, which keeps replays short. The rest is carried over. */
const WHEEL_STEP = 1 / 16;

/** The mouse and a pen are pointer 0. */
const idOf = ({ pointerType, pointerId }: PointerEvent): number =>
  pointerType === 'touch' ? (Math.abs(pointerId) % 1e9) + 1 : 0;

export class Pointers {
  /** Those with a button down that went down on the canvas. */
  private readonly held = new Map<number, Point & { buttons: number }>();
  private readonly unsent = { x: 0, y: 0 };

  constructor(
    private readonly surface: Surface,
    private readonly send: Send,
    private readonly usesWheel: () => boolean,
    signal: AbortSignal,
  ) {
    const { canvas } = surface;
    for (const type of ['pointerdown', 'pointermove', 'pointerup'] as const)
      canvas.addEventListener(type, (event) => this.onPointer(event), { signal });
    canvas.addEventListener(
      'pointerleave',
      (event) => idOf(event) === 0 && send({ type: 'pointerleave' }, false),
      { signal },
    );
    // These arrive elsewhere if the page has taken the capture away.
    for (const type of ['pointerup', 'pointercancel'] as const)
      addEventListener(
        type,
        (event) =>
          (type === 'pointercancel' || event.composedPath()[0] !== canvas) && this.cancel(idOf(event)),
        { signal, capture: true },
      );
    canvas.addEventListener('contextmenu', (event) => event.preventDefault(), { signal });
    canvas.addEventListener('wheel', (event) => this.onWheel(event), { signal, passive: false });
  }

  isDown(pointerId: number): boolean {
    return this.held.has(pointerId);
  }

  cancelAll(): void {
    for (const pointerId of this.held.keys()) this.cancel(pointerId);
  }

  /** A cancelled pointer has no position of its own. */
  private cancel(pointerId: number): void {
    const last = this.held.get(pointerId);
    this.held.delete(pointerId);
    if (last) this.send({ type: 'pointercancel', x: last.x, y: last.y, pointerId }, false);
  }

  /** Only the first button down and the last one up have events of their own. The others come as moves. */
  private onPointer(event: PointerEvent): void {
    const { canvas } = this.surface;
    const { type, isTrusted } = event;
    const pointerId = idOf(event);
    const at = this.surface.toStage(event);
    const before = this.held.get(pointerId)?.buttons ?? 0;
    const changed = BITS[event.button] ?? 0;
    // A button that was pressed off the canvas is not the game's. A script's move may well leave `buttons` out.
    let buttons =
      isTrusted || event.buttons !== 0 || type !== 'pointermove'
        ? event.buttons & (before | changed)
        : before;
    if (type === 'pointerdown') {
      buttons |= changed;
      canvas.focus({ preventScroll: true });
      if (isTrusted) canvas.setPointerCapture(event.pointerId);
    } else if (type === 'pointerup') buttons &= ~changed;
    else if (before === 0) buttons = 0;
    if (buttons === 0) this.held.delete(pointerId);
    else this.held.set(pointerId, { ...at, buttons });
    if (type === 'pointermove') this.send({ type, ...at, pointerId }, false);
    BITS.forEach((bit, button) => {
      const down = (buttons & bit) !== 0;
      if (down !== ((before & bit) !== 0) || (down && type === 'pointerdown' && bit === changed))
        this.send({ type: down ? 'pointerdown' : 'pointerup', ...at, pointerId, button }, down);
    });
  }

  private onWheel(event: WheelEvent): void {
    if (!this.usesWheel()) return;
    event.preventDefault();
    // Firefox gives pixels if these are read before the mode.
    const given = { x: event.deltaX, y: event.deltaY };
    const [deltaX, deltaY] = (['x', 'y'] as const).map((axis) => {
      const total = this.unsent[axis] + given[axis] * WHEEL_UNITS[event.deltaMode];
      const sent = Math.round(total / WHEEL_STEP) * WHEEL_STEP;
      this.unsent[axis] = total - sent;
      return sent;
    });
    if (deltaX !== 0 || deltaY !== 0) this.send({ type: 'wheel', deltaX, deltaY }, false);
  }
}
