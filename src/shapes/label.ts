import { LABEL, Text } from '../components/shape.js';
import type { TextLayout } from '../components/shape.js';
import * as check from '../errors/check.js';
import { DEFAULT_FONT, formatFont, parseFont } from '../math/font.js';
import { recipe } from './options.js';
import type { ShapeOptions } from './options.js';
import { Shape } from './shape.js';

export const MAX_TEXT = 65536;

/** The options of `add.label`. */
export interface LabelOptions extends ShapeOptions {
  /** May hold several lines. */
  text?: string | number;
  /** A CSS font, or `Family-style-size`. Default: `16px sans-serif`. */
  font?: string;
  /** Whether `x` is the start, the middle or the end of each line. Default: `'left'`. */
  align?: 'left' | 'center' | 'right';
}

const ALIGNS = Text.fields.align;

function toText(call: string, value: string | number): string {
  const text = typeof value === 'number' ? String(value) : check.string(call, 'text', value);
  check.limit(call, 'characters', text.length, MAX_TEXT);
  return text;
}

/** Text in the colour of its `fill`. Its anchor lies on the first baseline unless that is moved. */
export class Label extends Shape {
  /** What it says. */
  get text(): string {
    return this.layout(this.ref.live('text')).text;
  }

  set text(value: string | number) {
    const text = toText('text', value);
    if (text !== this.text) this.ref.stage.labels.set(this.id, text, this.font);
  }

  /** Its font, as CSS. In `Family-style-size`, a `*` or a missing part is kept. */
  get font(): string {
    return this.layout(this.ref.live('font')).font;
  }

  set font(value: string) {
    this.ref.stage.labels.set(this.id, this.text, formatFont(parseFont('font', value, this.font)));
  }

  /** Whether `x` is the start, the middle or the end of each line. */
  get align(): 'left' | 'center' | 'right' {
    return this.get(Text).align;
  }

  set align(value: 'left' | 'center' | 'right') {
    this.set(Text, { align: check.oneOf('align', 'the alignment', value, ALIGNS) });
    this.ref.stage.labels.set(this.id, this.text, this.font);
  }

  /** How far the font reaches above the baseline. */
  get ascent(): number {
    return this.layout(this.sized('ascent')).ascent;
  }

  /** How far the font reaches below the baseline. */
  get descent(): number {
    return this.layout(this.sized('descent')).descent;
  }

  /** @internal */
  protected override details(): Record<string, number | string> {
    return { x: this.x, y: this.y, text: this.text };
  }

  private layout(id: number): TextLayout {
    return this.ref.stage.data.texts.get(id) as TextLayout;
  }
}

export const labelRecipe = recipe<LabelOptions>(LABEL, ['text', 'font', 'align'], (stage, call, options) => {
  const text = toText(call, options.text ?? '');
  const font = formatFont(parseFont(call, options.font ?? DEFAULT_FONT));
  const align = check.oneOf(call, 'align', options.align ?? 'left', ALIGNS);
  return (id) => {
    stage.world.add(id, Text, { align });
    stage.labels.set(id, text, font);
  };
});
