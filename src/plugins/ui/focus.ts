import type { Game, PluginHost } from 'escapement';
import { Control } from './control.js';
import type { Device } from './control.js';
import { TextField } from './text-field.js';
import { WidgetData } from './widget.js';
import type { Widget } from './widget.js';

export const canFocus = (widget: Widget | undefined): widget is Control =>
  widget instanceof Control && widget.intact && widget.enabled && widget.box !== undefined;

/** Which control the keyboard and gamepads work. Each pushed scene has its own. */
export class Focus {
  private state = {
    current: null as Control | null,
    beneath: [] as readonly { current: Control | null; typing: boolean }[],
    /** What the player last used. */
    device: 'keyboard' as Device,
    /** Whether the line that is being edited is a field's. */
    typing: false,
    /** The last tick in which the game gave the focus in answer to a press of the pointer. */
    pressedAt: -1,
  };
  /**
   * The field that a key has just closed, for as long as the game's systems see that key as pressed. A game that
   * opens its chat on Enter would otherwise open it again with the Enter that sends.
   */
  closed: Control | null = null;

  constructor(
    private readonly game: Game,
    private readonly host: PluginHost,
  ) {
    host.keep({
      save: () => ({ ...this.state }),
      load: (saved) => {
        this.state = { ...saved };
        this.closed = null;
      },
      hash: (hasher) => hasher.number(this.current?.shape.id ?? 0).text(this.state.device),
      bytes: () => 100,
    });
    host.onScene(({ type }) => {
      const { state } = this;
      const { current, typing, beneath } = state;
      const kept = { current: this.current && this.isSpent(this.current) ? null : current, typing };
      if (type === 'push')
        Object.assign(state, { current: null, typing: false, beneath: [...beneath, kept] });
      else if (type === 'pop') Object.assign(state, beneath.at(-1), { beneath: beneath.slice(0, -1) });
      else state.typing = false;
      for (const control of [current, this.current]) if (control?.alive) control.refresh();
    });
    // `check` would miss a field that goes in the tick in which another control takes the focus.
    game.world.onRemove(WidgetData, (id) => {
      if (!host.rules.focusReturns || id !== this.current?.shape.id || !this.typing) return;
      game.input.stopTyping();
      this.state.typing = false;
    });
  }

  get current(): Control | null {
    return this.state.current?.alive ? this.state.current : null;
  }

  get typing(): boolean {
    return this.current instanceof TextField && this.current.typing;
  }

  /** Whether this tick's press of the pointer has given the focus, and so must not take it away as a press elsewhere. */
  get givenByPress(): boolean {
    return this.state.pressedAt === this.game.tick;
  }

  get inPushedScene(): boolean {
    return this.state.beneath.length > 0;
  }

  /** The ring is for those who do not point. */
  get shown(): boolean {
    return this.state.device !== 'pointer';
  }

  use(device: Device): void {
    if (device === this.state.device) return;
    this.state.device = device;
    this.current?.refresh();
  }

  set(widget: Widget | null, device = this.state.device): void {
    const { current } = this;
    this.use(device);
    if (widget === current || (widget && (!canFocus(widget) || this.host.isFrozen(widget.shape.id)))) return;
    this.state.current = widget as Control | null;
    for (const control of [current, this.current]) {
      control?.onFocus?.(control === widget, device);
      control?.refresh();
    }
  }

  /** The game's own wish. A field that has the focus already, but is no longer typed in, is opened again. */
  request(widget: Widget): void {
    if (!this.host.rules.focusReturns) return this.set(widget);
    if (widget === this.closed) return;
    const { current, game } = this;
    this.state.pressedAt = game.input.pointer.pressed ? game.tick : -1;
    if (widget !== current) this.set(widget);
    else if (canFocus(current) && !current.busy) current.onFocus?.(true, this.state.device);
  }

  /** The player has used a control. One in a hud gives the keys back to the game. */
  release(widget: Widget): void {
    const { current } = this;
    if (widget === current && this.isSpent(current)) this.set(null);
  }

  /** Lets go of a control that has been hidden, disabled or removed, and of its line. */
  check(): void {
    const { state, current } = this;
    if (current && !canFocus(current)) this.set(null);
    if (state.typing && !state.current?.alive) this.game.input.stopTyping();
    state.typing = this.typing;
  }

  private isSpent(control: Control): boolean {
    return this.host.rules.focusReturns && control.hud && !control.busy;
  }
}
