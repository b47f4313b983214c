import type { Picture } from '../../systems/picture.js';
import type { Backend } from '../backend.js';
import { Painter } from './painter.js';

export const CONTEXT_OPTIONS: WebGLContextAttributes = {
  antialias: false,
  depth: false,
  stencil: true,
  premultipliedAlpha: true,
};

/** The fast back end. All that it has on the GPU is a cache, so a lost context is simply filled again. */
export class WebGl2 implements Backend {
  private painter: Painter | undefined;
  private images: readonly HTMLImageElement[] = [];
  private readonly abort = new AbortController();

  constructor(private readonly gl: WebGL2RenderingContext) {
    this.painter = new Painter(gl);
    const onLost = (event: Event): void => {
      // Without this the browser would never restore it.
      event.preventDefault();
      this.painter = undefined;
    };
    gl.canvas.addEventListener('webglcontextlost', onLost, { signal: this.abort.signal });
  }

  paint(picture: Picture): void {
    if (this.gl.isContextLost()) return;
    if (!this.painter) {
      this.painter = new Painter(this.gl);
      this.painter.atlas.reset(this.images);
    }
    this.painter.paint(picture);
  }

  reset(images: readonly HTMLImageElement[]): void {
    this.images = images;
    this.painter?.atlas.reset(images);
  }

  /** A page may have only a few contexts, so this one is given up at once. */
  destroy(): void {
    this.abort.abort();
    this.painter = undefined;
    this.gl.getExtension('WEBGL_lose_context')?.loseContext();
  }
}
