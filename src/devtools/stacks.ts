// Stacks name lines of the code as it was compiled. This follows source maps back to the lines as they were written.
import { AnyMap, originalPositionFor } from '@jridgewell/trace-mapping';
import type { TraceMap } from '@jridgewell/trace-mapping';
import { fetchFile } from '../browser/fetch-file.js';

/** A script's address with a line and a column, as every browser writes it. */
const POSITION = /(https?:\/\/[^\s()]+?):(\d+):(\d+)/;
const MAP_COMMENT = /\/\/# sourceMappingURL=(\S+)\s*$/;

/** Only the page's own server is asked. */
async function fetchText(url: URL): Promise<string> {
  if (url.protocol === 'data:') return (await fetchFile(url.href)).text();
  return url.origin === location.origin ? (await fetch(url)).text() : '';
}

async function loadMap(script: string): Promise<TraceMap | undefined> {
  try {
    const [, link] = MAP_COMMENT.exec(await fetchText(new URL(script))) ?? [];
    if (!link) return undefined;
    const url = new URL(link, script);
    return new AnyMap(await fetchText(url), url.protocol === 'data:' ? script : url.href);
  } catch {
    // The compiled position is better than none.
    return undefined;
  }
}

/** Each line of the stack with its file, and as it reads with the position mapped. */
async function mapLines(stack: string): Promise<{ file?: string; place?: string; text: string }[]> {
  const maps = new Map<string, Promise<TraceMap | undefined>>();
  return Promise.all(
    stack.split('\n').map(async (text) => {
      const [position, script, line, column] = POSITION.exec(text) ?? [];
      if (!position) return { text };
      if (!maps.has(script)) maps.set(script, loadMap(script));
      const map = await maps.get(script);
      const found =
        map && Number(line) > 0
          ? originalPositionFor(map, { line: Number(line), column: Math.max(Number(column) - 1, 0) })
          : undefined;
      const file = (found?.source ?? script).replace(`${location.origin}/`, '').replace(/\?.*/, '');
      const place = found?.source ? `${file}:${found.line}:${found.column + 1}` : `${file}:${line}:${column}`;
      return { file, place, text: text.replace(position, () => place) };
    }),
  );
}

export const mapStack = async (stack: string): Promise<string> =>
  (await mapLines(stack)).map(({ text }) => text).join('\n');

/** The first place in a warning's stack that is not in the engine. The stack begins in the engine's `errors/`, or in its bundle. */
export async function placeOf(site: Error): Promise<string> {
  const frames = (await mapLines(site.stack ?? '')).filter(({ file }) => file !== undefined);
  const engine = frames[0]?.file?.replace(/errors\/warnings\.[jt]s$/, '') ?? '';
  const isOurs = (file = ''): boolean =>
    file.startsWith(engine) || /node_modules\/(\.vite\/deps\/)?escapement/.test(file);
  return frames.find(({ file }) => !isOurs(file))?.place ?? '';
}
