import type { Picture } from '../../systems/render/picture.js';
import type { Backend, Triangulate } from '../backend.js';
import type { LoadedImage } from '../load-image.js';
import { Painter } from './painter.js';
import { StandIn } from './stand-in.js';
import type { LoadFallback } from './stand-in.js';

const CONTEXT_OPTIONS: WebGLContextAttributes = {
  antialias: false,
  depth: false,
  stencil: true,
  premultipliedAlpha: true,
};

/** The fast back end. All that it has on the GPU is a cache, so a lost context is simply filled again. */
class WebGl2 implements Backend {
  private painter: Painter | undefined;
  private standIn: StandIn | undefined = undefined;
  private images: readonly LoadedImage[] = [];
  private triangulate: Triangulate | undefined = undefined;
  private readonly abort = new AbortController();

  constructor(
    private readonly gl: WebGL2RenderingContext,
    loadFallback: LoadFallback,
  ) {
    this.painter = new Painter(gl);
    const onLost = (event: Event): void => {
      // Without this the browser would never restore it.
      event.preventDefault();
      this.painter = undefined;
      this.standIn ??= new StandIn(gl.canvas as HTMLCanvasElement, this.images, loadFallback);
    };
    gl.canvas.addEventListener('webglcontextlost', onLost, { signal: this.abort.signal });
  }

  paint(picture: Picture): void {
    if (this.gl.isContextLost()) return this.standIn?.paint(picture);
    if (!this.painter) {
      this.standIn?.destroy();
      this.standIn = undefined;
      // Until a restored canvas has been sized again, Chromium's `drawImage` takes nothing from it.
      this.gl.canvas.width += 0;
      this.painter = new Painter(this.gl);
      this.painter.atlas.reset(this.images);
      this.painter.useTriangles(this.triangulate);
    }
    this.painter.paint(picture);
  }

  get wantsTriangles(): boolean {
    return this.painter?.stencilled ?? false;
  }

  useTriangles(triangulate: Triangulate): void {
    this.triangulate = triangulate;
    this.painter?.useTriangles(triangulate);
  }

  reset(images: readonly LoadedImage[]): void {
    this.images = images;
    this.painter?.atlas.reset(images);
    this.standIn?.reset(images);
  }

  destroy(): void {
    this.abort.abort();
    this.standIn?.destroy();
    this.painter = undefined;
    release(this.gl);
  }
}

/** A page may have only a few contexts, so one that is done with is given up at once. */
const release = (gl: WebGL2RenderingContext): void => gl.getExtension('WEBGL_lose_context')?.loseContext();

/** Throws unless the context works. A driver reports most failures by a null or an error flag, and draws nothing. */
function probe(gl: WebGL2RenderingContext): void {
  const [buffer, array, texture] = [gl.createBuffer(), gl.createVertexArray(), gl.createTexture()] as const;
  if (gl.isContextLost()) throw new Error('its context was lost');
  if (!buffer || !array || !texture) throw new Error('the driver refused a buffer or a texture');
  gl.deleteBuffer(buffer);
  gl.deleteVertexArray(array);
  gl.deleteTexture(texture);
  const error = gl.getError();
  if (error !== gl.NO_ERROR) throw new Error(`the driver reported error 0x${error.toString(16)}`);
}

/** Starts the back end on a new canvas, or throws the reason why it cannot. */
export function openWebGl2(canvas: HTMLCanvasElement, loadFallback: LoadFallback): Backend {
  let gl: WebGL2RenderingContext | null = null;
  let backend: Backend | undefined;
  try {
    gl = canvas.getContext('webgl2', CONTEXT_OPTIONS);
    if (!gl) throw new Error('this browser has no WebGL2');
    backend = new WebGl2(gl, loadFallback);
    probe(gl);
    return backend;
  } catch (cause) {
    if (backend) backend.destroy();
    else if (gl) release(gl);
    throw cause;
  }
}
