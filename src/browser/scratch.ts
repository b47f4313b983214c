/** The language picks fonts and glyphs. A canvas that names none takes the page's, even when it is not in the page. */
export const LANGUAGE = 'en';

/** Keeps the page's direction and language from a context's text. Resizing its canvas undoes this. */
export function isolateText(context: CanvasRenderingContext2D): void {
  Object.assign(context, { direction: 'ltr', lang: LANGUAGE });
}

/** The window gets this event when a reset of the GPU has emptied a scratch canvas. */
export const SCRATCH_LOST = 'escapement:scratchlost';

const reportLoss = (): void => void dispatchEvent(new Event(SCRATCH_LOST));

/** A context outside the page, which no style sheet reaches. */
export function scratchContext(width = 1, height = 1, willReadFrequently = true): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement('canvas'), { width, height, lang: LANGUAGE });
  const context = canvas.getContext('2d', { willReadFrequently }) as CanvasRenderingContext2D;
  canvas.addEventListener('contextlost', reportLoss);
  isolateText(context);
  return context;
}
