import type { Label, Rect } from 'escapement';
import { Control, CONTROL_RULES } from './control.js';
import type { ControlOptions } from './control.js';
import { BOOLEAN, checkOptions, FUNCTION, TEXT } from '../rules.js';
import { heightOf } from './theme.js';
import { fit } from './widget.js';
import type { Description, Kit } from './widget.js';

/** The options of `button`. Without a `width`, it fits its text. */
export interface ButtonOptions extends ControlOptions {
  text?: string | number;
  /** Gives it the accent colour. */
  primary?: boolean;
  onClick?: () => void;
}

/** How far its face stands above its base. */
const LIP = 3;

/** Does something when it is clicked, tapped or pressed. */
export class Button extends Control {
  readonly #parts: { base: Rect; shade: Rect; face: Rect; veil: Rect; label: Label };
  readonly #onClick: (() => void) | undefined;

  /** @internal */
  constructor(kit: Kit, options: ButtonOptions) {
    const {
      text = '',
      primary,
      onClick,
    } = checkOptions('ui.button', options, {
      ...CONTROL_RULES,
      text: TEXT,
      primary: BOOLEAN,
      onClick: FUNCTION,
    });
    super(kit, options, { text: String(text) });
    const { theme } = kit;
    const fill = primary ? theme.accent : theme.raised;
    this.#onClick = onClick;
    this.#parts = {
      base: this.addRect({ fill }),
      shade: this.addRect({ fill: '#00000055' }),
      face: this.addRect({ fill }),
      veil: this.addRect({ fill: 'white' }),
      label: this.addLabel({
        anchor: 'center',
        align: 'center',
        fill: primary ? theme.onAccent : theme.text,
      }),
    };
  }

  /** @internal */
  override activate(): void {
    this.#onClick?.();
  }

  /** @internal */
  override describe(): Description {
    return { role: 'button', text: this.text };
  }

  /** @internal */
  protected override measure(): { width: number; height: number } {
    const { theme } = this.kit;
    const label = Object.assign(this.#parts.label, { text: this.text });
    return { width: Math.ceil(label.width + theme.size * 2), height: heightOf(theme) };
  }

  /** @internal */
  protected paint(width: number, height: number): void {
    const { base, shade, face, veil, label } = this.#parts;
    const { pressed, hovered, text } = this.data;
    const lip = LIP * this.shrinkage(height, LIP * 8);
    const top = pressed && hovered ? lip : 0;
    // The base keeps its whole size, so that a press along the top edge does not slip off as the face sinks.
    for (const rect of [base, shade]) fit(rect, 0, 0, width, height);
    for (const rect of [face, veil]) fit(rect, 0, top, width, height - lip);
    veil.opacity = this.glow;
    const room = width - Math.min(this.kit.theme.size, width / 4);
    this.write(label, text, width / 2, top + (height - lip) / 2, room, height - lip);
  }
}
