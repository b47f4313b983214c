import type { Point } from '../math/types.js';
import type { Backend } from './backend.js';
import { canvasFits, SAFE_AREA, safeScale } from './canvas-limit.js';
import { styleCanvas } from './canvas-style.js';
import type { Opened, RendererName } from './open-backend.js';

/** Canvases with a longer side than this fail on some devices. */
const MAX_PIXELS = 8192;

/** A box that fills its container; or, in one that has no height of its own, takes the stage's proportions. */
export function createFrame(container: HTMLElement, width: number, height: number): HTMLElement {
  const frame = document.createElement('div');
  Object.assign(frame.style, {
    position: 'relative',
    width: '100%',
    height: '100%',
    minHeight: '0',
    contain: 'size',
  });
  if (container === document.body)
    frame.style.maxHeight =
      'calc(100vh - var(--escapement-panel-top, 0px) - var(--escapement-panel-bottom, 0px))';
  shapeFrame(frame, width, height);
  return container.appendChild(frame);
}

function shapeFrame({ style }: HTMLElement, width: number, height: number): void {
  style.aspectRatio = `${width} / ${height}`;
  style.containIntrinsicSize = `${width}px ${height}px`;
}

/** The canvas: as large as fits its frame, with one pixel for each of the screen's. */
export class Surface {
  readonly canvas: HTMLCanvasElement;
  readonly backend: Backend;
  readonly renderer: RendererName;
  private width = 1;
  private height = 1;
  private ratio = 0;
  private cursor = 'auto';
  /** Whether the browser allows a canvas over `SAFE_AREA`. It is tried once, since that is slow. */
  private allowsMore: boolean | undefined = undefined;
  private readonly observer: ResizeObserver;

  constructor(
    readonly frame: HTMLElement,
    opened: Opened,
    onResize: () => void,
  ) {
    [this.canvas, this.backend, this.renderer] = opened;
    this.canvas.tabIndex = 0;
    this.canvas.dataset.escapement = '';
    styleCanvas(this.canvas);
    frame.append(this.canvas);
    this.observer = new ResizeObserver(() => this.fit() && onResize());
    this.observer.observe(frame);
  }

  setStage(name: string, width: number, height: number): void {
    this.width = width;
    this.height = height;
    this.canvas.setAttribute('aria-label', name);
    shapeFrame(this.frame, width, height);
    this.fit();
  }

  /** No event tells of a new pixel ratio in every browser, so each frame looks. */
  checkRatio(): void {
    if (this.ratio !== devicePixelRatio) this.fit();
  }

  /** The page's own styles hold unless the game asks for a cursor. */
  setCursor(cursor: string): void {
    if (cursor !== this.cursor) this.canvas.style.cursor = (this.cursor = cursor) === 'auto' ? '' : cursor;
  }

  /** `offsetX` has already undone scrolling, borders and any CSS transform. */
  toStage({ offsetX, offsetY }: MouseEvent): Point {
    const style = getComputedStyle(this.canvas);
    const along = (offset: number, size: string, sides: readonly string[]): number => {
      const [before, after, ...borders] = [
        ...sides.map((side) => `padding-${side}`),
        ...sides.map((side) => `border-${side}-width`),
      ].map((name) => parseFloat(style.getPropertyValue(name)));
      const inner =
        parseFloat(size) - (style.boxSizing === 'border-box' ? before + after + borders[0] + borders[1] : 0);
      return inner > 0 ? (offset - before) / inner : 0;
    };
    // Hundredths keep replays short, and are finer than any pointer.
    return {
      x: Math.round(along(offsetX, style.width, ['left', 'right']) * this.width * 100) / 100,
      y: Math.round(along(offsetY, style.height, ['top', 'bottom']) * this.height * 100) / 100,
    };
  }

  destroy(): void {
    this.observer.disconnect();
    this.backend.destroy();
    this.canvas.remove();
  }

  /** Returns whether the canvas was resized, and so is blank. */
  private fit(): boolean {
    const { canvas, frame, width, height } = this;
    const zoom = Math.min(frame.clientWidth / width, frame.clientHeight / height) || 1;
    const ratio = (this.ratio = devicePixelRatio);
    const [across, down] = [width, height].map((size) => Math.max(Math.round(size * zoom * ratio), 1));
    const shrunk = (scale: number) => ({ width: Math.ceil(across * scale), height: Math.ceil(down * scale) });
    let pixels = shrunk(Math.min(MAX_PIXELS / Math.max(across, down), 1));
    if (
      pixels.width * pixels.height > SAFE_AREA &&
      !(this.allowsMore ??= canvasFits(pixels.width, pixels.height))
    )
      pixels = shrunk(safeScale(across, down));
    frame.style.setProperty('--stage-width', (canvas.style.width = `${across / ratio}px`));
    frame.style.setProperty('--stage-height', (canvas.style.height = `${down / ratio}px`));
    if (canvas.width === pixels.width && canvas.height === pixels.height) return false;
    Object.assign(canvas, pixels);
    return true;
  }
}
