// Each back end is a download of its own, and only the one in use is fetched. The build gives each its own copy of
// the helpers that it imports, so neither may rely on the identity of a class.
import { EscapementError, fail } from '../errors/error.js';
import type { Backend } from './backend.js';

/** The two ways of drawing. */
export type RendererName = 'webgl2' | 'canvas2d';

export type Opened = readonly [HTMLCanvasElement, Backend, RendererName];

async function loadCanvas2d(): Promise<() => Opened> {
  const { Canvas2d } = await import('./canvas-2d.js');
  return () => {
    const canvas = document.createElement('canvas');
    const context =
      canvas.getContext('2d') ??
      fail(
        'renderer-unavailable',
        'mount',
        'this browser cannot draw on a canvas. Run the game with createGame.',
      );
    return [canvas, new Canvas2d(context), 'canvas2d'];
  };
}

/** Fetches the likely back end, and gives the function that opens one. Until then nothing needs closing. */
export async function loadBackend(wanted: RendererName | 'auto'): Promise<() => Opened | Promise<Opened>> {
  if (wanted === 'canvas2d') return loadCanvas2d();
  const { openWebGl2 } = await import('./webgl/webgl2.js');
  return async () => {
    const canvas = document.createElement('canvas');
    try {
      return [canvas, openWebGl2(canvas, loadCanvas2d), 'webgl2'];
    } catch (cause) {
      if (wanted === 'auto') return (await loadCanvas2d())();
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new EscapementError(
        'renderer-unavailable',
        `mount: WebGL2 did not start (${reason}). Use renderer: 'auto' or 'canvas2d'.`,
        { cause },
      );
    }
  };
}

/** Fetches earcut, and waits for it only if the first picture has a use for it. Without it the picture is the same, but slower. */
export async function completeBackend(backend: Backend): Promise<void> {
  if (!backend.useTriangles) return;
  const load = (): Promise<void> =>
    import('earcut').then(({ default: earcut }) => backend.useTriangles?.(earcut), console.error);
  if (backend.wantsTriangles) await load();
  else requestAnimationFrame(() => setTimeout(() => void load()));
}
