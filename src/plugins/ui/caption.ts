import type { Color, Label } from 'escapement';
import { BOOLEAN, checkOptions, COLOR, oneOf, TEXT } from '../rules.js';
import { FONT_SIZE, fontOf } from './theme.js';
import { Widget, WIDGET_RULES } from './widget.js';
import type { Description, Kit, WidgetOptions } from './widget.js';

/** The options of `caption`. Its lines break at its `width`, if it has one. */
export interface CaptionOptions extends WidgetOptions {
  text?: string | number;
  /** The size of its font. One larger than the theme's makes it a heading. */
  size?: number;
  color?: Color;
  /** Default: `'center'`. */
  align?: 'left' | 'center' | 'right';
  /** Has a screen reader say it whenever it changes. */
  live?: boolean;
}

const ALIGNS = ['left', 'center', 'right'];

/** Text in the theme's font, which screen readers get too. */
export class Caption extends Widget {
  readonly #label: Label;
  readonly #role: string;

  /** @internal */
  constructor(kit: Kit, options: CaptionOptions) {
    const { theme } = kit;
    const {
      text = '',
      size = theme.size,
      color = theme.text,
      align = 'center',
      live,
      width,
    } = checkOptions('ui.caption', options, {
      ...WIDGET_RULES,
      text: TEXT,
      size: FONT_SIZE,
      color: COLOR,
      align: oneOf(ALIGNS),
      live: BOOLEAN,
    });
    const font = fontOf(theme, size, size > theme.size ? 800 : 500);
    kit.game.add.checkFont('ui.caption, with this theme', font);
    super(kit, options, { text: String(text) });
    this.#label = this.addLabel({
      font,
      fill: color,
      align,
      wrapWidth: width,
      anchor: [ALIGNS.indexOf(align) / 2, 0.5],
    });
    this.#role = live ? 'status' : size > theme.size ? 'heading' : 'paragraph';
  }

  /** @internal */
  override describe(): Description {
    return { role: this.#role, text: this.text, aria: { level: this.#role === 'heading' ? 2 : undefined } };
  }

  /** @internal */
  protected override measure(): { width: number; height: number } {
    const { width, height } = Object.assign(this.#label, { text: this.text });
    return { width: Math.ceil(width), height: Math.ceil(height) };
  }

  /** @internal */
  protected paint(width: number, height: number): void {
    this.#label.teleport((width * ALIGNS.indexOf(this.#label.align)) / 2, height / 2);
  }
}
