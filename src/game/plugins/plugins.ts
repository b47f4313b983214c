import { fail, show } from '../../errors/error.js';
import type { PluginRecord } from '../../history/replay/recording.js';
import { Installation } from './installation.js';
import { loadedOf, pluginError } from './loaded.js';
import { failMissing } from './support.js';
import type { GamePlugins, Sockets, WithPlugins } from './support.js';

type Resources = { free(): void }[];

/** The newest goes first. One that fails does not keep the others. */
function freeAll(resources: Resources): void {
  for (const resource of resources.splice(0).reverse()) {
    try {
      resource.free();
    } catch (error) {
      globalThis.console?.error(error);
    }
  }
}

/** For games that are dropped without `dispose`. */
const collected = /* @__PURE__ */ new FinalizationRegistry(freeAll);

export class Plugins implements GamePlugins {
  readonly records: readonly PluginRecord[];
  readonly installed: Installation[] = [];
  private readonly resources: Resources = [];
  private freed = false;

  constructor(private readonly definition: WithPlugins) {
    const loaded = loadedOf(definition);
    this.records = (definition.plugins ?? []).map((plugin) => {
      if (plugin.load && !loaded.has(plugin))
        fail(
          'invalid-state',
          'createGame',
          `the plugin ${show(plugin.name)} has files to load. Use \`await loadGame(definition)\` in place of the definition.`,
        );
      return { name: plugin.name, files: loaded.get(plugin)?.files ?? [] };
    });
  }

  install(parts: Sockets): void {
    const sockets = {
      ...parts,
      defaults: this.definition.params ?? {},
      own: (resource: Resources[0]) => this.own(resource),
      requireAlive: () => this.requireAlive(),
    };
    for (const plugin of this.definition.plugins ?? []) {
      const installation = new Installation(plugin.name, sockets);
      try {
        installation.api = plugin.install(
          parts.game,
          installation.host,
          loadedOf(this.definition).get(plugin)?.value,
        );
        if (installation.api instanceof Promise)
          throw new Error('it returned a promise. Wait for things in load.');
      } catch (cause) {
        throw pluginError(plugin.name, 'install', cause);
      }
      installation.open = false;
      this.installed.push(installation);
    }
  }

  /** A plugin is known by its name, so that one made by a call need not be kept. */
  use(name: string): unknown {
    const found = this.installed.find((installation) => installation.name === name);
    if (found) return found.api;
    if (!this.records.some((record) => record.name === name)) failMissing(name);
    return fail(
      'invalid-state',
      'game.use',
      `the plugin ${show(name)} is not installed yet. Put it earlier in plugins.`,
    );
  }

  free(): boolean {
    this.freed ||= this.resources.length > 0;
    freeAll(this.resources);
    return this.freed;
  }

  requireAlive(): void {
    if (this.freed)
      fail(
        'invalid-state',
        'game',
        'it has been disposed of, and its plugins have freed what they held. Make another.',
      );
  }

  private own(resource: Resources[0]): void {
    if (this.resources.push(resource) === 1) collected.register(this, this.resources);
  }
}
