import { Hasher } from '../../ecs/hasher.js';
import * as check from '../../errors/check.js';
import { EscapementError, messageOf, show } from '../../errors/error.js';
import { bytesOf } from '../../history/state/containers.js';
import { LOADED, loadedOf, pluginError } from './loaded.js';
import type { Plugin } from './plugin.js';
import { readFile } from './read-file.js';
import type { Read, WithPlugins } from './support.js';

function toBytes(contents: unknown): Uint8Array {
  if (typeof contents === 'string')
    return Uint8Array.from(unescape(encodeURIComponent(contents)), (unit) => unit.charCodeAt(0));
  if (typeof (contents as ArrayBuffer)?.byteLength === 'number') return bytesOf(contents as object).slice();
  return check.expected('read', 'what it gives', 'bytes or text', contents);
}

async function load(plugin: Plugin, read: Read) {
  const files = new Map<string, string>();
  const host = {
    async read(given: string | URL): Promise<Uint8Array> {
      const url = check.nonEmpty('host.read', 'the URL', (given as URL)?.href ?? given);
      try {
        const bytes = toBytes(await read(url));
        // Where a file lies differs between a page and a disk, so a replay knows it by its contents.
        files.set(
          new Hasher().reset().numbers(bytes).hex(),
          (/([^/\\,]*)$/.exec(url.split(/[?#]/)[0])?.[1] ?? '').slice(0, 80),
        );
        return bytes;
      } catch (cause) {
        const reason = messageOf(cause).replace(/\.$/, '');
        throw new EscapementError(
          'asset-failed',
          `The plugin ${show(plugin.name)} could not read ${url.slice(0, 300)} (${reason}). Check the URL and the file.`,
          { cause },
        );
      }
    },
  };
  try {
    const value = await plugin.load?.(host);
    return {
      value,
      files: [...files].sort(([a], [b]) => (a < b ? -1 : 1)).map(([hash, name]) => ({ name, hash })),
    };
  } catch (error) {
    throw error instanceof EscapementError && error.code === 'asset-failed'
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
  return loaded.length === 0 ? definition : { ...definition, [LOADED]: new Map([...known, ...loaded]) };
}
