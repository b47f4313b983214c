import { EscapementError, messageOf, show } from '../../errors/error.js';
import type { PluginRecord } from '../../history/replay/recording.js';
import type { Assets } from '../assets.js';
import type { Plugin } from './plugin.js';

/** Where a loaded definition has what was loaded. A spread copies it. */
export const LOADED = /* @__PURE__ */ Symbol('loaded');

export type LoadedPlugins = ReadonlyMap<
  Plugin,
  {
    readonly value: unknown;
    readonly files: PluginRecord['files'];
    readonly images: readonly (readonly [name: string, image: object])[];
    /** The hash of each file by its URL, unless they came from a `read` of the caller's. */
    readonly sources?: ReadonlyMap<string, string>;
  }
>;

export const loadedOf = (definition: object): LoadedPlugins =>
  (Reflect.get(definition, LOADED) as LoadedPlugins | undefined) ?? new Map();

/** A definition without what was loaded from URLs, so that `loadGame` reads those again. */
export function unloaded<Definition extends { readonly assets?: Assets }>(
  definition: Definition,
): Definition {
  const all = [...loadedOf(definition)];
  const added = all.flatMap(([, { sources, images }]) => (sources ? images.map(([name]) => name) : []));
  const { assets } = definition;
  const images = Object.entries(assets?.images ?? {}).filter(([name]) => !added.includes(name));
  return {
    ...definition,
    ...(added.length > 0 && { assets: { ...assets, images: Object.fromEntries(images) } }),
    [LOADED]: new Map(all.filter(([, { sources }]) => !sources)),
  };
}

export const pluginError = (name: string, step: string, cause: unknown): EscapementError =>
  new EscapementError('plugin-failed', `The plugin ${show(name)} failed in ${step}: ${messageOf(cause)}`, {
    cause,
  });
