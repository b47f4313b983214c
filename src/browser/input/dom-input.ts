import type { Runtime } from '../../game/runtime.js';
import type { GameInput } from '../../input/events.js';
import { Fullscreen } from '../fullscreen.js';
import type { Surface } from '../surface.js';
import { Attention } from './attention.js';
import { Gamepads } from './gamepads.js';
import { Keyboard } from './keyboard.js';
import { LineEditor } from './line-editor.js';
import { Pointers } from './pointers.js';

/** Online, an edit reaches the game within about this many seconds. Until then its line is older than the page's. */
const EDIT_LAG = 0.25;

/** Feeds the page's keyboard, pointers and gamepads to a game. */
export class DomInput {
  private readonly attention: Attention;
  private readonly keyboard: Keyboard;
  private readonly pointers: Pointers;
  private readonly pads: Gamepads;
  private readonly editor: LineEditor;
  readonly fullscreen: Fullscreen;
  /** Whether the game has been taken to another moment, where other things may be held down. */
  stale = false;
  private editedAt = -Infinity;

  constructor(
    surface: Surface,
    private readonly current: () => Runtime,
    signal: AbortSignal,
  ) {
    const send = (event: GameInput, deliberate: boolean): void => this.send(event, deliberate);
    this.attention = new Attention(surface.canvas, signal);
    const reads = (code: string): boolean => current().insides.inputNames.asked.has(code);
    this.editor = new LineEditor(surface.canvas, send, reads, signal);
    this.fullscreen = new Fullscreen(surface.frame, signal);
    this.keyboard = new Keyboard(this.attention, send, signal, {
      reads,
      readsText: () => current().insides.typing.asked || current().insides.typing.onScreen !== null,
      pauseKey: () => (current().loop.conductor ? undefined : current().definition.pauseKey),
      pause: (code) => current().game.input.push({ type: 'keydown', code }),
    });
    this.pointers = new Pointers(surface, send, () => current().game.input.usesWheel, signal);
    this.pads = new Gamepads(send);
    addEventListener('blur', () => this.releaseAll(), { signal });
    document.addEventListener('visibilitychange', () => document.hidden && this.releaseAll(), { signal });
  }

  /** Once a frame. */
  poll(): void {
    if (this.inPast) this.stale = true;
    else this.catchUp();
    this.pads.poll(this.attention.hasGamepads);
  }

  /** After a frame's ticks: brings the page and the game into line where either may have changed. */
  follow(): void {
    const { game, insides, journal } = this.current();
    const { on } = this.fullscreen;
    const editing = insides.typing.onScreen;
    // A game that is not running could not answer, and the keys must be free to start it again.
    if (this.inPast || game.loop.state !== 'running') return this.editor.follow(null, game, false);
    if (journal.pending.some((event) => 'text' in event || 'on' in event)) return;
    // Online, the game is not told of what is true of one screen alone.
    if (on !== game.fullscreen && !game.loop.conductor) this.send({ type: 'fullscreen', on }, false);
    if (editing && game.loop.conductor && (game.tick - this.editedAt) * game.dt < EDIT_LAG) return;
    this.editor.follow(editing, game, editing !== null && this.attention.isFree);
  }

  private get inPast(): boolean {
    const { history, schedule, loop } = this.current();
    return !loop.conductor && history.latest > schedule.tick;
  }

  /** In the past, only a deliberate press may replace the recorded future. */
  private send(event: GameInput, deliberate: boolean): void {
    const { game, journal, history } = this.current();
    if (this.inPast || history.busy) {
      this.stale = true;
      if (!deliberate || history.busy) return;
      history.diverging();
    }
    this.catchUp(event);
    if (event.type === 'edit') this.editedAt = game.tick;
    const last = journal.pending.at(-1);
    if (event.type === 'pointermove' && last?.type === 'pointermove' && last.pointerId === event.pointerId)
      journal.pending.pop();
    game.input.push(event);
  }

  /** Makes what the game takes to be held down what really is, but for the event that is about to be sent. */
  private catchUp(next?: GameInput): void {
    if (!this.stale) return;
    this.stale = false;
    const { game, insides } = this.current();
    const { devices, inputNames } = insides;
    const { held } = this.keyboard;
    const events: GameInput[] = [];
    const pressing = next?.type === 'keydown' ? next.code : undefined;
    for (const code of devices.levels.keys())
      if (
        !/^(Gamepad|Pointer)/.test(code) &&
        !inputNames.isAction(code) &&
        (!held.has(code) || code === pressing)
      )
        events.push({ type: 'keyup', code });
    for (const code of held)
      if (!devices.levels.has(code) && code !== pressing) events.push({ type: 'keydown', code });
    for (const { id: pointerId, stageX: x, stageY: y, down } of new Set([
      ...devices.touches,
      devices.pointer,
    ])) {
      const isHeld = down || devices.levels.has('PointerRight') || devices.levels.has('PointerMiddle');
      if (isHeld && (!this.pointers.isDown(pointerId) || next?.type === 'pointerdown'))
        events.push({ type: 'pointercancel', x, y, pointerId });
    }
    for (const index of devices.padIndices) events.push({ type: 'gamepad', index });
    this.pads.forget();
    for (const event of events) game.input.push(event);
  }

  private releaseAll(): void {
    this.keyboard.held.clear();
    this.pointers.cancelAll();
    this.pads.forget();
    this.send({ type: 'blur' }, false);
  }
}
