import type { Bounds, Game, PluginHost } from 'escapement';
import { Control } from './control.js';
import type { Device } from './control.js';
import { canFocus } from './focus.js';
import type { Focus } from './focus.js';
import type { Registry } from './registry.js';
import { inReadingOrder, Stack } from './stack.js';
import { TextField } from './text-field.js';
import type { Widget } from './widget.js';

const WAYS = ([['Left', -1, 0], ['Right', 1, 0], ['Up', 0, -1], ['Down', 0, 1]] as const).flatMap(([way, x, y]) =>
  [`Arrow${way}`, `Gamepad${way}`, `GamepadLeftStick${way}`].map((name) => ({ name, x, y })),
); // prettier-ignore
const ACCEPT = ['Enter', 'NumpadEnter', 'Space', 'GamepadA'];
const CANCEL = ['Escape', 'GamepadB'];
/** The seconds before a direction that is held repeats, and between repeats. */
const [DELAY, PERIOD] = [0.4, 0.08];

const deviceOf = (name: string): Device => (name.startsWith('Gamepad') ? 'gamepad' : 'keyboard');

/** How far one box lies from another in a direction, or Infinity if it lies elsewhere. All that are in line count as nearer than any that is not. */
function distance(from: Bounds, to: Bounds, x: number, y: number): number {
  const [dx, dy] = [
    to.x + to.width / 2 - from.x - from.width / 2,
    to.y + to.height / 2 - from.y - from.height / 2,
  ];
  const [gapX, gapY] = [
    Math.abs(dx) - (from.width + to.width) / 2,
    Math.abs(dy) - (from.height + to.height) / 2,
  ];
  const [ahead, aside] = x === 0 ? [gapY, gapX] : [gapX, gapY];
  if (dx * x + dy * y <= 0 || (ahead < 0 && ahead < aside)) return Infinity;
  return ahead + (aside < 0 ? 0 : 1e6 + aside * 2) + Math.abs(x === 0 ? dx : dy) / 100;
}

/** Works the controls by keyboard and gamepad. */
export class Navigation {
  /** The direction that is held, and the seconds until it repeats. `paged` says that the page has moved the focus in this tick. */
  private state = { way: -1, wait: 0, paged: false };
  /** Set when Tab has gone on from the last control. It is for the page, and no state. */
  tabbedOut = false;

  constructor(
    private readonly game: Game,
    private readonly host: PluginHost,
    private readonly registry: Registry,
    private readonly focus: Focus,
  ) {
    host.keep({ save: () => ({ ...this.state }), load: (saved) => void (this.state = { ...saved }) });
    host.onScene(() => (this.state.way = -1));
  }

  /** What a screen reader, or Tab in a page, has done. */
  hear(action: unknown, id: unknown, index: unknown): void {
    const widget = this.registry.find(id as number);
    this.state.paged = true;
    if (action === 'blur' && widget === this.focus.current) this.focus.set(null);
    if (action === 'blur' || !canFocus(widget) || !this.registry.active.includes(widget)) return;
    this.focus.set(widget, 'keyboard');
    if (action === 'click')
      this.activate(widget, 'pointer', Number.isInteger(index) ? (index as number) : undefined);
  }

  /** Whether the controls are a menu that stands over the game: in a pushed scene, or on a backdrop. */
  get inMenu(): boolean {
    const { host, focus, registry } = this;
    const covers = (widget: Widget): boolean =>
      widget instanceof Stack && widget.hasBackdrop && Boolean(widget.box);
    return (
      host.rules.focusReturns &&
      (focus.inPushedScene || registry.active.some(covers)) &&
      registry.active.some(canFocus)
    );
  }

  run(): void {
    const { input } = this.game;
    const { focus, state } = this;
    const controls = this.registry.active.filter((widget) => widget instanceof Control);
    const { paged } = state;
    state.paged = false;
    // A field's `onChange` has just run, and may have hidden or disabled what has the focus.
    if (this.host.rules.focusReturns) focus.check();
    if (input.pointer.pressed) this.point();
    // Keys that are not asked about stay the page's.
    if (controls.length === 0) return;
    if (input.pressed('Tab') && !paged) this.tab(this.reachable);
    if (!focus.current && controls.every(({ hud }) => hud)) return;
    const way = this.readWay();
    const { current, typing } = focus;
    const accept = ACCEPT.find((name) => input.pressed(name) && !(typing && name === 'Space'));
    const name = accept ?? way?.name;
    if (name) focus.use(deviceOf(name));
    if (CANCEL.some((name) => input.pressed(name))) this.cancel(current);
    else if (accept && current) this.activate(current, deviceOf(accept));
    else if (name && !(way && current?.nudge?.(way.x, way.y, deviceOf(name)))) {
      const open = this.reachable.filter((control) => !control.hud && control !== current);
      focus.set(
        (current && way ? this.nearest(open, current, way.x, way.y) : open[0]) ??
          (current?.hud ? null : current),
      );
    }
  }

  /** A listener may give the focus anywhere, also back to its own control, so a hud's lets go of it first. */
  private activate(control: Control, device: Device, index?: number): void {
    const { focus } = this;
    const editing = control instanceof TextField && control.busy;
    if (control.activate && !(control instanceof TextField)) focus.release(control);
    control.activate?.(device, index);
    if (editing && device !== 'pointer') focus.closed = control;
  }

  private cancel(control: Control | null): void {
    if (!control) return;
    if (control instanceof TextField && control.busy) this.focus.closed = control;
    control.cancel?.();
    this.focus.release(control);
  }

  private get reachable(): Control[] {
    return inReadingOrder(this.registry.active).filter(canFocus);
  }

  /** A press anywhere else ends the typing in a field. */
  private point(): void {
    const { current } = this.focus;
    this.focus.use('pointer');
    const { stageX, stageY } = this.game.input.pointer;
    const { x = 0, y = 0, width = 0, height = 0 } = current?.box ?? {};
    const outside = stageX < x || stageY < y || stageX > x + width || stageY > y + height;
    if (!current || !outside || this.focus.givenByPress) return;
    current.cancel?.();
    this.focus.release(current);
  }

  private tab(controls: readonly Control[]): void {
    const { input } = this.game;
    const back = ['ShiftLeft', 'ShiftRight'].some((name) => input.isDown(name) || input.released(name));
    const at = controls.indexOf(this.focus.current as Control);
    const wraps = back && (at < 0 || (at === 0 && this.inMenu));
    const next = controls[wraps ? controls.length - 1 : at + (back ? -1 : 1)] ?? null;
    this.tabbedOut = next === null;
    this.focus.set(next, 'keyboard');
  }

  private readWay(): (typeof WAYS)[0] | undefined {
    const { input, dt } = this.game;
    const { state } = this;
    const pressed = WAYS.findIndex(({ name }) => input.pressed(name));
    if (pressed >= 0) Object.assign(state, { way: pressed, wait: DELAY });
    else if (state.way >= 0 && !input.isDown(WAYS[state.way].name)) state.way = -1;
    else if (state.way < 0 || (state.wait -= dt) > 0) return undefined;
    else state.wait = PERIOD;
    return WAYS[state.way];
  }

  private nearest(controls: readonly Control[], from: Control, x: number, y: number): Control | undefined {
    const { box } = from;
    if (!box) return undefined;
    const distances = controls.map((control) => distance(box, control.box as Bounds, x, y));
    const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
    return least === Infinity ? undefined : controls[distances.indexOf(least)];
  }
}
