import * as check from '../../errors/check.js';
import { show } from '../../errors/error.js';
import { loadPlugins } from './load-plugins.js';
import type { Plugin } from './plugin.js';
import { Plugins } from './plugins.js';
import { SUPPORT } from './support.js';
import type { Support } from './support.js';

/** Checks a plugin, and infers its types. */
export function definePlugin<Api, Loaded = undefined>(plugin: Plugin<Api, Loaded>): Plugin<Api, Loaded> {
  const call = 'definePlugin';
  const name = show(
    check.nonEmpty(call, 'name', check.options(call, plugin, ['name', 'load', 'install']).name),
  );
  check.synchronous(call, `the install of ${name}`, plugin.install);
  if (plugin.load !== undefined) check.callable(call, `the load of ${name}`, plugin.load);
  const support: Support = { load: loadPlugins, create: (definition) => new Plugins(definition) };
  return { ...plugin, [SUPPORT]: support } as typeof plugin;
}
