// Turns the paths that editors write into URLs.
import { refuse } from './refuse.js';

/** URLs by the path, the end of a path, or the folder that they replace. */
export type Redirects = Readonly<Record<string, string | URL>>;

const withSlashes = (path: string): string => path.replaceAll('\\', '/');

/** The URL of a path that is written in the file at `base`. Editors write paths, with spaces and backslashes, and not URLs. */
export function resolve(base: string, written: string): string {
  if (/^(https?|data|file):/i.test(written)) return written;
  const path = withSlashes(written);
  if (/^(data|blob):/i.test(base) && !path.startsWith('/'))
    refuse(
      base,
      '',
      `it refers to "${written}", but lies in no folder, as when a build has inlined it. Add escapement() from 'escapement/vite' to the plugins in vite.config.js, or keep the files in public/.`,
    );
  if (/^(data|blob):/i.test(base)) return path;
  const [, origin, folder] = /^([a-z][\w+.-]+:\/\/[^/]*|)(.*\/|)/i.exec(
    withSlashes(base.split(/[?#]/)[0]),
  ) as string[];
  const parts = path.startsWith('/') ? [''] : folder.split('/').slice(0, -1);
  for (const part of path.split('/')) {
    const last = parts.at(-1);
    if (part === '..' && last !== undefined && !['..', '.', ''].includes(last)) parts.pop();
    else if (part !== '.' && part !== '') parts.push(part.replace(/[%?# ]/g, encodeURIComponent));
  }
  return origin + parts.join('/') || '.';
}

/** Makes the function that gives the URL to which a path is redirected, if any. Of several keys that fit, the longest counts. */
export function redirector(redirects: Redirects): (written: string) => string | undefined {
  const all = Object.entries(redirects)
    .map(([key, url]) => ({ key: withSlashes(key), url: String(url) }))
    .sort((a, b) => b.key.length - a.key.length);
  return (written) => {
    const path = withSlashes(written);
    for (const { key, url } of all) {
      if (!key.endsWith('/')) {
        if (path === key || path.endsWith(`/${key}`)) return url;
      } else if (path.startsWith(key))
        return resolve(url.replace(/\/?$/, '/'), `./${path.slice(key.length)}`);
    }
    return undefined;
  };
}
