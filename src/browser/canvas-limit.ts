// A browser gives no error for a canvas that is too large. It draws nothing on it.
import { scratchContext } from './scratch.js';

/** The most pixels that a canvas may have in iOS before 18. Every other browser allows more. */
export const SAFE_AREA = 2 ** 24;

/** Whether this browser draws on a canvas of that size. It takes a trial only above `SAFE_AREA`. */
export function canvasFits(width: number, height: number): boolean {
  if (width * height <= SAFE_AREA) return true;
  const dot = scratchContext();
  let trial: CanvasRenderingContext2D | undefined;
  try {
    trial = scratchContext(width, height);
    dot.fillRect(0, 0, 1, 1);
    trial.drawImage(dot.canvas, 0, 0);
    dot.clearRect(0, 0, 1, 1);
    dot.drawImage(trial.canvas, 0, 0);
    return dot.getImageData(0, 0, 1, 1).data[3] > 127;
  } catch {
    return false;
  } finally {
    // iOS also limits the memory of all canvases together, and is slow to collect them.
    if (trial) trial.canvas.width = 0;
  }
}

/** The scale that brings a size within `SAFE_AREA`, even once its sides have been rounded up and given a border. */
export const safeScale = (width: number, height: number): number =>
  Math.sqrt((SAFE_AREA - 3 * (width + height + 3)) / (width * height));

/** 1 if a canvas can have that size, and otherwise its `safeScale`. */
export const fittingScale = (width: number, height: number): number =>
  canvasFits(width, height) ? 1 : safeScale(width, height);

/** Draws an image at a size, a band of rows at a time, each on a canvas that any browser allows. `visit` gets its top. */
export function eachBand(
  context: CanvasRenderingContext2D,
  image: CanvasImageSource,
  width: number,
  height: number,
  visit: (top: number) => void,
): void {
  const rows = Math.floor(SAFE_AREA / width);
  for (let top = 0; top < height; top += rows) {
    Object.assign(context.canvas, { height: Math.min(rows, height - top), width });
    context.drawImage(image, 0, -top, width, height);
    visit(top);
  }
}
