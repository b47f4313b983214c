import { Hasher } from '../../ecs/hasher.js';
import * as check from '../../errors/check.js';
import { DEVELOPMENT } from '../../errors/development.js';
import { EscapementError, messageOf, show } from '../../errors/error.js';
import { bytesOf } from '../../history/state/containers.js';
import { readText } from '../../math/text.js';
import { checkAssets, PAINT } from '../assets.js';
import type { Assets } from '../assets.js';
import { USE_THE_PLUGIN } from './dev-server.js';
import { LOADED, loadedOf, pluginError } from './loaded.js';
import type { LoadHost, Plugin } from './plugin.js';
import { readFile } from './read-file.js';
import type { Read, WithPlugins } from './support.js';

function toBytes(contents: unknown): Uint8Array {
  if (typeof contents === 'string')
    return Uint8Array.from(unescape(encodeURIComponent(contents)), (unit) => unit.charCodeAt(0));
  if (typeof (contents as ArrayBuffer)?.byteLength === 'number') return bytesOf(contents as object).slice();
  return check.expected('read', 'what it gives', 'bytes or text', contents);
}

/** What to do about a file that is missing, given those that were found. */
function remedyFor(url: string, found: readonly string[]): string {
  if (DEVELOPMENT) return 'Check the URL and the file.';
  if (url.startsWith('../')) return 'A build has only what is in public/, so move the file there.';
  return found.some((each) => /^data:|-[\w-]{8}\.\w+$/.test(each))
    ? `A build that renames a file leaves out those that it refers to. ${USE_THE_PLUGIN}.`
    : 'Check the URL and the file.';
}

async function load(plugin: Plugin, read: Read) {
  const files = new Map<string, string>();
  const sources = new Map<string, string>();
  const images = new Map<string, object>();
  const host: LoadHost = {
    text: async (url) => readText('host.text', await host.read(url), Infinity),
    image(name, layout, paint) {
      const call = 'host.image';
      checkAssets(call, {
        images: {
          [check.nonEmpty(call, 'the name', name)]: {
            ...check.object(call, 'the layout', layout),
            url: name,
          },
        },
      });
      for (const side of ['width', 'height'] as const) check.integer(call, `the ${side}`, layout[side], 1);
      images.set(name, { ...layout, [PAINT]: check.callable(call, 'paint', paint) });
    },
    async read(given, options = {}) {
      const isArt = check.options('host.read', options, ['art']).art === true;
      const url = check.nonEmpty('host.read', 'the URL', (given as URL)?.href ?? given);
      try {
        const bytes = toBytes(await read(url));
        // Where a file lies differs between a page and a disk, so a replay knows it by its contents.
        const hash = new Hasher().reset().numbers(bytes).hex();
        sources.set(url, hash);
        if (!isArt) files.set(hash, (/([^/\\,]*)$/.exec(url.split(/[?#]/)[0])?.[1] ?? '').slice(0, 80));
        return bytes;
      } catch (cause) {
        const reason = messageOf(cause).replace(/\.$/, '');
        throw new EscapementError(
          'asset-failed',
          `The plugin ${show(plugin.name)} could not read ${url.slice(0, 300)} (${reason}). ${remedyFor(url, [...sources.keys()])}`,
          { cause },
        );
      }
    },
  };
  try {
    const value = await plugin.load?.(host);
    // A reload paints the images again only if their URLs have changed.
    const url = `painted:${new Hasher()
      .reset()
      .text([...sources].sort().join())
      .hex()}`;
    return {
      value,
      sources: read === readFile ? sources : undefined,
      images: Array.from(images, ([name, image]) => [name, { ...image, url }] as const),
      files: [...files].sort(([a], [b]) => (a < b ? -1 : 1)).map(([hash, name]) => ({ name, hash })),
    };
  } catch (error) {
    throw error instanceof EscapementError && (error.code === 'asset-failed' || error.code === 'invalid-file')
      ? error
      : pluginError(plugin.name, 'load', error);
  }
}

export async function loadPlugins<Definition extends WithPlugins>(
  definition: Definition,
  read: Read = readFile,
): Promise<Definition> {
  const known = loadedOf(definition);
  const waiting = (definition.plugins ?? []).filter((plugin) => plugin.load && !known.has(plugin));
  const loaded = await Promise.all(
    waiting.map(async (plugin) => [plugin, await load(plugin, read)] as const),
  );
  if (loaded.length === 0) return definition;
  const added = loaded.flatMap(([, { images }]) => images);
  const { assets } = definition as { assets?: Assets };
  return {
    ...definition,
    ...(added.length > 0 && {
      assets: { ...assets, images: { ...assets?.images, ...Object.fromEntries(added) } },
    }),
    [LOADED]: new Map([...known, ...loaded]),
  };
}
