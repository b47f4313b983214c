import type { Game, PluginHost } from 'escapement';
import { Control } from './control.js';
import type { Device } from './control.js';
import { TextField } from './text-field.js';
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
  };

  constructor(
    private readonly game: Game,
    private readonly host: PluginHost,
  ) {
    host.keep({
      save: () => ({ ...this.state }),
      load: (saved) => void (this.state = { ...saved }),
      hash: (hasher) => hasher.number(this.current?.shape.id ?? 0).text(this.state.device),
      bytes: () => 100,
    });
    host.onScene(({ type }) => {
      const { state } = this;
      const { current, typing, beneath } = state;
      if (type === 'push')
        Object.assign(state, { current: null, typing: false, beneath: [...beneath, { current, typing }] });
      else if (type === 'pop') Object.assign(state, beneath.at(-1), { beneath: beneath.slice(0, -1) });
      else state.typing = false;
      for (const control of [current, this.current]) if (control?.alive) control.refresh();
    });
  }

  get current(): Control | null {
    return this.state.current?.alive ? this.state.current : null;
  }

  get typing(): boolean {
    return this.current instanceof TextField && this.current.typing;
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

  /** Lets go of a control that has been hidden, disabled or removed, and of its line. */
  check(): void {
    const { state, current } = this;
    if (current && !canFocus(current)) this.set(null);
    if (state.typing && !state.current?.alive) this.game.input.stopTyping();
    state.typing = this.typing;
  }
}
