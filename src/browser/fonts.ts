import type { MeasureText } from '../shapes/text-metrics.js';
import { scratchContext } from './scratch.js';

const PROBE = 'Sphinx 0123 of WQ';

/** Measures text, and notices when a font that has been measured turns into another, as when a web font arrives. */
export class Fonts {
  private readonly context = scratchContext();
  private readonly probes = new Map<string, number>();

  readonly measure: MeasureText = (font, text) => {
    const { context, probes } = this;
    context.font = font;
    if (!probes.has(font)) probes.set(font, context.measureText(PROBE).width);
    const {
      width,
      fontBoundingBoxAscent: ascent,
      fontBoundingBoxDescent: descent,
    } = context.measureText(text);
    return { width, ascent, descent };
  };

  /** No event tells of a face that is added when it has already loaded, so this is asked now and then. */
  haveChanged(): boolean {
    const changed = [...this.probes].some(([font, width]) => this.measure(font, PROBE).width !== width);
    if (changed) this.probes.clear();
    return changed;
  }
}
