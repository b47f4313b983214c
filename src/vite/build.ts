// All maps, and the files that they refer to, go into one folder, as they lie on disk. So no file has to be rewritten,
// and a tile set that two maps share is still one file. The folder's name has the hash, in place of theirs.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { posix, relative, resolve, sep } from 'node:path';
import type { Plugin } from 'vite';
import { gather, mapOf } from './references.js';

/** Stands for a map's URL until all maps are known. */
const PLACEHOLDER = /__ESCAPEMENT_MAP_([\da-f]+)__/g;

export function buildMaps(): Plugin {
  /** Where each file is in the site. */
  const places = new Map<string, string>();
  return {
    name: 'escapement:build-maps',
    apply: 'build',
    enforce: 'pre',
    load: {
      filter: { id: /[?&]url\b/ },
      handler(id) {
        const file = mapOf(id);
        if (!file) return undefined;
        for (const each of gather([file]).files) this.addWatchFile(each);
        const code = `export default __ESCAPEMENT_MAP_${Buffer.from(resolve(file)).toString('hex')}__;`;
        return { code, moduleType: 'js', moduleSideEffects: false };
      },
    },
    renderStart() {
      const maps = [...this.getModuleIds()].flatMap((id) => mapOf(id) ?? []);
      if (maps.length === 0) return;
      const { files, top, problems } = gather(maps);
      for (const problem of problems) this.warn(problem);
      const hash = createHash('sha256');
      const entries = files.map((file) => {
        const [path, source] = [relative(top, file).replaceAll(sep, '/'), readFileSync(file)];
        hash.update(`${path}\0${source.length}\0`).update(source);
        return { file, path, source };
      });
      const name = `maps-${hash.digest('hex').slice(0, 8)}`;
      for (const { file, path, source } of entries) {
        const fileName = posix.join(this.environment.config.build.assetsDir, name, path);
        places.set(file, fileName);
        this.emitFile({ type: 'asset', fileName, source });
      }
    },
    renderChunk(source, chunk, { format }) {
      const code = source.replace(PLACEHOLDER, (_, hex: string) => {
        const place = places.get(Buffer.from(hex, 'hex').toString()) as string;
        // From the script that names it, which holds under any base. Only a module knows where it is.
        const path = format === 'es' ? posix.relative(posix.dirname(chunk.fileName), place) : place;
        const url = encodeURI(path).replace(/[?#]/g, encodeURIComponent);
        return format === 'es'
          ? `new URL(${JSON.stringify(url)}, import.meta.url).href`
          : JSON.stringify(this.environment.config.base + url);
      });
      return code === source ? undefined : { code, map: null };
    },
  };
}
