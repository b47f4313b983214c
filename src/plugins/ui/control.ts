import type { Point, Rect, ShapePointerEvent } from 'escapement';
import { BOOLEAN, must } from '../rules.js';
import type { Rules } from '../rules.js';
import { fit, Widget, WIDGET_RULES } from './widget.js';
import type { Kit, WidgetOptions, WidgetValues } from './widget.js';

/** The options of every widget that the player can work. */
export interface ControlOptions extends WidgetOptions {
  /** Default: `true`. */
  enabled?: boolean;
  /** Arrow keys and gamepads pass it by, so that a game can have them while it is shown. Tab and the pointer reach it. */
  hud?: boolean;
  /** Gives it the focus at once. */
  focused?: boolean;
}

export const CONTROL_RULES: Rules<ControlOptions> = {
  ...WIDGET_RULES,
  enabled: BOOLEAN,
  hud: BOOLEAN,
  focused: BOOLEAN,
};

export type Device = 'pointer' | 'keyboard' | 'gamepad';

const RING = 4;

/** A widget that the player can work, by pointer, keyboard or gamepad. */
export abstract class Control extends Widget {
  readonly #ring: Rect;

  /** @internal */
  constructor(kit: Kit, options: ControlOptions, values: Partial<WidgetValues>, shapes?: number) {
    super(kit, options, { ...values, enabled: options.enabled }, shapes);
    const { focus, corner } = kit.theme;
    const { shape } = this;
    this.#ring = this.addRect({
      stroke: focus,
      lineWidth: 3,
      corner: corner && corner + RING,
      visible: false,
    });
    shape.on('pointerenter', () => this.change({ hovered: true }));
    shape.on('pointerleave', () => this.change({ hovered: false }));
    shape.on('pointercancel', () => this.change({ pressed: false }));
    shape.on('pointerdown', (event) => {
      if (!this.enabled) return;
      this.change({ pressed: true });
      kit.focus.set(this.keepsFocus && (!options.hud || this.typesOnClick) ? this : null, 'pointer');
      if (this.alive) this.press?.(this.locate(event), 0, true);
    });
    shape.on(
      'drag',
      (event) => this.data.pressed && this.enabled && this.press?.(this.locate(event), event.dy, false),
    );
    shape.on('pointerup', (event) => {
      const { pressed, hovered, enabled } = this.data;
      this.change({ pressed: false });
      // Another player's pointer may have pressed it, or left it.
      if (!(event.click ?? (pressed && hovered)) || !enabled) return;
      if (this.click) this.click(this.locate(event));
      else this.activate?.('pointer');
    });
  }

  /** One that is not enabled is dimmed, and cannot be worked. */
  get enabled(): boolean {
    return this.data.enabled;
  }

  set enabled(value: boolean) {
    this.change({ enabled: must('widget.enabled', 'the value', value, BOOLEAN) });
  }

  /** Whether the keyboard and gamepads work this one. */
  get focused(): boolean {
    return this.kit.focus.current === this;
  }

  /** Gives it the focus, if it is enabled and visible. A field begins to take typing. */
  focus(): this {
    this.kit.focus.request(this);
    return this;
  }

  /** @internal */
  get hud(): boolean {
    return (this.options as ControlOptions).hud ?? false;
  }

  /** @internal Whether the player is in the middle of using it, so that it keeps the focus even in a hud. */
  get busy(): boolean {
    return false;
  }

  /** @internal */
  protected override redraw(): void {
    super.redraw();
    const { enabled, width, height } = this;
    fit(this.#ring, -RING, -RING, width + RING * 2, height + RING * 2);
    this.#ring.visible = this.focused && this.kit.focus.shown;
    this.body.opacity = enabled ? 1 : 0.45;
    this.shape.hoverCursor = enabled ? this.cursor : 'not-allowed';
  }

  /** @internal What Enter does. A screen reader may name one of its `options`. */
  activate?(device: Device, index?: number): void;
  /** @internal What an arrow does. Returns whether it had a use for it; if not, the focus moves. */
  nudge?(x: number, y: number, device: Device): boolean;
  /** @internal What Escape does. */
  cancel?(): void;
  /** @internal Called when it gains or loses the focus. */
  onFocus?(gained: boolean, device: Device): void;
  /** @internal The pointer has gone down on it, or has moved since, `dy` of that downwards. */
  protected press?(at: Point, dy: number, begins: boolean): void;

  /** @internal The pointer has gone down and come up on it. Without this, that activates it. */
  protected click?(at: Point): void;

  /** @internal Whether a click gives it the focus. If it did for a button, a game's Space would press that again. */
  protected get keepsFocus(): boolean {
    return this.nudge !== undefined;
  }

  /** @internal Whether a click gives it the focus even in a hud, since Enter and Escape must then reach it. */
  protected get typesOnClick(): boolean {
    return false;
  }

  /** @internal */
  protected get cursor(): 'pointer' | 'text' {
    return 'pointer';
  }

  /** @internal How strongly a white veil shows that the pointer is over it. */
  protected get glow(): number {
    const { hovered, pressed, enabled } = this.data;
    return hovered && enabled && !pressed ? 0.12 : 0;
  }

  private locate({ x, y }: ShapePointerEvent): Point {
    const point = this.shape.toLocal(x, y);
    return this.body.toLocal(point.x, point.y);
  }
}
