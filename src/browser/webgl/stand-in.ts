import type { Picture } from '../../systems/render/picture.js';
import type { Backend } from '../backend.js';
import type { LoadedImage } from '../load-image.js';

type Opened = readonly [canvas: HTMLCanvasElement, backend: Backend, name: string];

/** Fetches the Canvas 2D back end, and gives the function that opens one. */
export type LoadFallback = () => Promise<() => Opened>;

/**
 * Shows the game on a second canvas, laid over one whose WebGL context is lost. That may be for good: Chromium
 * restores none after a second reset of the GPU within minutes. The lost canvas stays, and still takes the input.
 */
export class StandIn implements Backend {
  private opened: Opened | undefined = undefined;
  private hiding: Animation | undefined = undefined;
  private destroyed = false;

  constructor(
    private readonly lost: HTMLCanvasElement,
    private images: readonly LoadedImage[],
    load: LoadFallback,
  ) {
    load()
      .then((open) => this.destroyed || this.show(open()))
      .catch(console.error);
  }

  paint(picture: Picture): void {
    if (!this.opened) return;
    const [canvas, backend] = this.opened;
    const { width, height, style } = this.lost;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    Object.assign(canvas.style, { width: style.width, height: style.height });
    backend.paint(picture);
  }

  reset(images: readonly LoadedImage[]): void {
    this.images = images;
    this.opened?.[1].reset(images);
  }

  destroy(): void {
    this.destroyed = true;
    if (!this.opened) return;
    const [canvas, backend] = this.opened;
    this.hiding?.cancel();
    backend.destroy();
    canvas.remove();
  }

  private show(opened: Opened): void {
    const { lost } = this;
    const [canvas, backend] = (this.opened = opened);
    backend.reset(this.images);
    canvas.lang = lost.lang;
    canvas.style.cssText = `${lost.style.cssText};pointer-events:none`;
    // Chromium shows a lost canvas as a broken image, which a translucent background would let through. An animation
    // hides it without touching its own styles, which others copy.
    this.hiding = lost.animate({ opacity: [0, 0] }, { fill: 'forwards' });
    lost.after(canvas);
  }
}
