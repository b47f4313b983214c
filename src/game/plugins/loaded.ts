import { EscapementError, messageOf, show } from '../../errors/error.js';
import type { PluginRecord } from '../../history/replay/recording.js';
import type { Plugin } from './plugin.js';

/** Where a loaded definition has what was loaded. A spread copies it. */
export const LOADED = /* @__PURE__ */ Symbol('loaded');

export type LoadedPlugins = ReadonlyMap<
  Plugin,
  { readonly value: unknown; readonly files: PluginRecord['files'] }
>;

export const loadedOf = (definition: object): LoadedPlugins =>
  (Reflect.get(definition, LOADED) as LoadedPlugins | undefined) ?? new Map();

export const pluginError = (name: string, step: string, cause: unknown): EscapementError =>
  new EscapementError('plugin-failed', `The plugin ${show(name)} failed in ${step}: ${messageOf(cause)}`, {
    cause,
  });
