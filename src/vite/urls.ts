import { dirname, resolve } from 'node:path';
import type { Plugin } from 'vite';
import { pathOf } from '../game/plugins/read-file.js';
import { isFile, isMap } from './references.js';

/** The little that is needed of a syntax tree. */
interface Node {
  type?: string;
  start: number;
  end: number;
  value?: unknown;
  callee?: { name?: string };
  arguments?: Node[];
  quasis?: { value: { cooked: string } }[];
}

/** The first argument of each `new URL('…', import.meta.url)`. */
function literalsIn(code: string, program: object): { start: number; end: number; path: string }[] {
  const found = [];
  const waiting = [program as Node];
  for (const node of waiting) {
    for (const child of Object.values(node)) if (child && typeof child === 'object') waiting.push(child);
    if (node.type !== 'NewExpression' || node.callee?.name !== 'URL') continue;
    const [first, base] = node.arguments ?? [];
    if (!base || code.slice(base.start, base.end) !== 'import.meta.url') continue;
    const path = first.quasis?.length === 1 ? first.quasis[0].value.cooked : first.value;
    if (typeof path === 'string' && !code.slice(node.start, first.start).includes('@vite-ignore'))
      found.push({ start: first.start, end: first.end, path });
  }
  return found.sort((a, b) => b.start - a.start);
}

const NAME = 'escapement:map-urls';
/** The first of vite's own plugins that follow those with no `enforce`. Its handling of `new URL` comes soon after. */
const NEXT = 'vite:define';

/**
 * Moves this plugin behind the others of its rank, which may compile a `.vue` file or the like to JavaScript. No
 * `enforce` or `order` gives that place: 'post' comes after vite has dealt with `new URL`.
 */
function runLast(plugins: Plugin[]): void {
  const from = plugins.findIndex(({ name }) => name === NAME);
  const next = plugins.findIndex(({ name }) => name === NEXT);
  if (from >= 0 && from < next) plugins.splice(next - 1, 0, ...plugins.splice(from, 1));
}

/** Turns a map's `new URL` into an import with `?url`, since no plugin has a say in what vite makes of the former. */
export const urlsAsImports = (): Plugin => ({
  name: NAME,
  configResolved: ({ plugins }) => runLast(plugins as Plugin[]),
  transform: {
    filter: { id: { exclude: /\.(css|html|json)$/ }, code: /new\s+URL\b[^]*import\.meta\.url/ },
    async handler(source, id) {
      if (!/\.(t[ms]?[xj]|ldtkl?|ase(prite)?|json|xml)['"`]/i.test(source)) return undefined;
      const { publicDir } = this.environment.config;
      const folder = dirname(id.split('?')[0]);
      let program: object;
      try {
        program = this.parse(source);
      } catch {
        // Styles, or what a later plugin compiles. A true syntax error is vite's to report.
        const paths = Array.from(source.matchAll(/new\s+URL\(\s*['"`]([^'"`]+)/g), ([, path]) => path);
        const path = paths.find((each) => isMap(resolve(folder, each)));
        if (path)
          this.warn(
            `${id} is not yet JavaScript, so a built site would lack the files that "${path}" refers to. Import it with ?url in place of new URL.`,
          );
        return undefined;
      }
      let code = source;
      for (const [i, { start, end, path }] of literalsIn(source, program).entries()) {
        const beside = resolve(folder, path);
        const found = isFile(beside)
          ? beside
          : ((await this.resolve(path, id))?.id ?? resolve(folder, pathOf(path)));
        const file = found.replaceAll('\\', '/');
        if (!isMap(file) || (publicDir && file.startsWith(`${publicDir}/`))) continue;
        // Padded, and imported at the end, so that nothing moves and the source map holds.
        const name = `$map$${i}`;
        code = `${code.slice(0, start)}${name.padEnd(end - start)}${code.slice(end)}`;
        code += `\nimport ${name} from ${JSON.stringify(`${file}?url`)};`;
      }
      return code === source ? undefined : { code, map: null };
    },
  },
});
