import type { Layer, Skin } from '../../components/extensions.js';
import type { Hasher } from '../../ecs/hasher.js';
import { recordPart } from '../../ecs/part.js';
import { LATEST_RULES, rulesOf } from '../../ecs/rules.js';
import * as check from '../../errors/check.js';
import { fail, show } from '../../errors/error.js';
import type { Data } from '../../input/data.js';
import { Windows } from '../../spatial/windows.js';
import { Conducting } from './conducting.js';
import { Driving } from './driving.js';
import { outlineImages } from './image-outlines.js';
import { isolate } from './isolate.js';
import { pluginError } from './loaded.js';
import { seatingOf } from './seating.js';
import type { KeptState, PluginHost } from './plugin.js';
import type { DebugDrawing, Panel, Sockets } from './support.js';

export interface Owner extends Sockets {
  readonly defaults: object;
  own(resource: { free(): void }): void;
  /** Throws once what plugins own has been freed. */
  requireAlive(): void;
}

type Method = (...values: never[]) => unknown;

const SKIN_HOOKS: (keyof Skin)[] = ['lookOf', 'contains', 'outlines', 'outlinesWithin', 'ledgesWithin'];

/** One plugin in one game. */
export class Installation {
  /** What `install` returned. */
  api: unknown = undefined;
  open = true;
  readonly overlays: ((element: never) => () => void)[] = [];
  readonly panels: Panel[] = [];
  readonly drawings: DebugDrawing[] = [];
  private readonly kept: KeptState<unknown>[] = [];
  private describe: (() => unknown) | undefined = undefined;
  private inputs = 0;
  private drawFailed = false;

  readonly host: PluginHost = {
    keep: (state) => this.keep(this.admit('keep', state, ['save', 'load'], ['hash', 'bytes', 'shared'])),
    layer: (layer) => this.addLayer(this.admit('layer', layer, ['draw'], ['pick', 'outline'])),
    skin: (component, skin) => {
      const { world, data, placements, bodies } = this.sockets.stage;
      this.admit('skin', skin, skin?.ledgesWithin ? ['outlinesWithin'] : [], ['draw', ...SKIN_HOOKS]);
      const store = world.store(component, 'host.skin');
      store.onChange.push((id) => placements.reshape(id));
      const guarded = this.guardAll(skin, SKIN_HOOKS);
      if (skin.outlinesWithin) {
        const windows = (bodies.windows ??= new Windows(data, placements, bodies));
        guarded.outlines = (id) => windows.whole(guarded, id);
      }
      data.extensions.skins.push({ store, skin: guarded });
    },
    outlineImages: (component, outlines) => {
      this.admit('outlineImages', { outlines }, ['outlines']);
      outlineImages(this.sockets.stage, component, this.guard('outlines', outlines));
    },
    drive: (component, driver) =>
      new Driving(
        this.sockets,
        component,
        this.admit('drive', driver, ['pairs', 'contact', 'teleported'], ['prune', 'metSolid']),
      ),
    seat: (send) => {
      this.admit('seat', { send }, ['send']);
      return seatingOf(this.sockets.engine).add(send);
    },
    screen: (seat) => {
      this.admit('screen', {}, []);
      return seatingOf(this.sockets.engine).local.assign(seat);
    },
    onInput: (listener) =>
      void this.sockets.engine.onInput.push(this.admit('onInput', { listener }, ['listener']).listener),
    conduct: (conductor) => {
      const conduct = new Conducting(
        this.sockets.engine,
        this.admit('conduct', conductor, ['take', 'advance']),
      );
      isolate(this.sockets.engine, conductor);
      return conduct;
    },
    input: (listener) => {
      const { game } = this.sockets;
      const name = `plugin:${this.name}${this.inputs++ || ''}`;
      game.onMessage(name, this.admit('input', { listener }, ['listener']).listener as (data: Data) => void);
      return (data) => game.send(name, data);
    },
    defaults: {},
    rules: rulesOf(LATEST_RULES),
    param: (name, read) => this.followParam(name, this.admit('param', { read }, ['read']).read),
    onScene: (listener) => {
      this.admit('onScene', { listener }, ['listener']);
      this.sockets.game.scenes.onChange.push(this.guard('onScene', listener));
    },
    overlay: (attach) => {
      this.admit('overlay', { attach }, ['attach']);
      this.overlays.push((element) =>
        this.logged('overlay', this.logged('overlay', attach)(element) ?? (() => undefined)),
      );
    },
    panel: (title, attach) => {
      this.admit('panel', { attach }, ['attach']);
      this.panels.push({
        title: check.nonEmpty('host.panel', 'the title', title),
        attach: (element, view) =>
          this.logged('panel', this.logged('panel', attach)(element, view) ?? (() => undefined)),
      });
    },
    debugDraw: (title, draw) => {
      this.admit('debugDraw', { draw }, ['draw']);
      check.nonEmpty('host.debugDraw', 'the title', title);
      this.drawings.push({ title, draw: this.logged('debugDraw', draw) });
    },
    isFrozen: (id) => this.sockets.stage.world.scopes.isFrozen(id),
    generation: (id) => this.sockets.stage.world.births[id] ?? 0,
    inspect: (describe) => void (this.describe = this.admit('inspect', { describe }, ['describe']).describe),
    unwatched: (run) => this.sockets.stage.world.warnings.excuse(run),
    warn: (message) =>
      this.sockets.stage.world.warnings.add(
        'plugin',
        check.nonEmpty('host.warn', 'the message', message),
        `The plugin ${show(this.name)}: ${message}`,
      ),
    own: (resource) => {
      check.callable('host.own', "the resource's free", resource?.free);
      this.sockets.own(resource);
      return resource;
    },
  };

  constructor(
    readonly name: string,
    private readonly sockets: Owner,
  ) {
    Object.assign(this.host, { defaults: sockets.defaults, rules: sockets.stage.world.rules });
  }

  /** What the devtools show of it. */
  inspect(): unknown {
    const saved = (): unknown[] => this.kept.map((state) => state.save());
    return this.guard('inspect', this.describe ?? (() => (this.kept.length === 1 ? saved()[0] : saved())))();
  }

  /** Checks that it is not too late for a call, and that what it is given has these methods. */
  private admit<T extends object>(
    method: string,
    given: T,
    needed: (keyof T & string)[],
    optional: (keyof T & string)[] = [],
  ): T {
    const call = `host.${method}`;
    if (!this.open)
      fail(
        'invalid-state',
        call,
        `the plugin ${show(this.name)} is installed already. Call this in its install.`,
      );
    check.object(call, 'the argument', given);
    for (const key of [...needed, ...optional.filter((name) => given[name] !== undefined)])
      check.callable(call, key, given[key]);
    return given;
  }

  private keep(kept: KeptState<unknown>): void {
    const { stage, state } = this.sockets;
    const hash = (hasher: Hasher): void =>
      void (kept.hash ? kept.hash(hasher) : state.hasher.digest(hasher, kept.save()));
    const part = {
      foreign: true,
      save: this.guard('save', () => kept.save()),
      load: this.guard('load', (saved: unknown) => kept.load(saved)),
      hash: this.guard('hash', hash),
      bytes: this.guard('bytes', () =>
        kept.bytes ? check.nonNegative('host.keep', 'bytes', kept.bytes()) : state.measure(kept.save()),
      ),
      sharedArrays: this.guard('shared', () => {
        const arrays = kept.shared?.() ?? [];
        return Array.isArray(arrays) && arrays.every((array) => ArrayBuffer.isView(array))
          ? arrays
          : check.expected('host.keep', 'what shared gives', 'a list of typed arrays', arrays);
      }),
    };
    const count = this.kept.push(kept);
    stage.world.keep(part, `the state of the plugin ${show(this.name)}${count > 1 ? ` (${count})` : ''}`);
  }

  private followParam(name: string, get: () => Data): void {
    const { game } = this.sockets;
    check.oneOf('host.param', 'the name', name, Object.keys(game.params));
    const set = (): never =>
      fail('invalid-state', 'game.params', `${name} is read-only. The plugin ${show(this.name)} changes it.`);
    const properties = {
      ...Object.getOwnPropertyDescriptors(game.params),
      [name]: { get, set, enumerable: true },
    };
    Object.assign(game, { params: Object.freeze(Object.defineProperties({}, properties)) });
  }

  private addLayer(layer: Layer): () => void {
    const { world, data, tree } = this.sockets.stage;
    const place = { z: 0 };
    world.keep(recordPart(place, undefined, (hasher) => void hasher.number(place.z)));
    data.extensions.layers.push({ place, layer: this.guardAll(layer, ['pick', 'outline']) as Layer });
    return () => void (place.z = tree.nextFront());
  }

  private guardAll<T extends Layer | Skin>(given: T, methods: (keyof T & string)[]): T {
    const draw = this.logged('draw', (...values: never[]) => (given.draw as Method | undefined)?.(...values));
    const guarded = methods
      .filter((key) => given[key])
      .map((key) => [key, this.guard(key, (given[key] as Method).bind(given))]);
    return {
      ...Object.fromEntries(guarded),
      draw,
      get version() {
        return given.version;
      },
    } as T;
  }

  /** A failure to show something is logged once, and costs the frame nothing else. */
  private logged<Values extends unknown[], Result>(
    step: string,
    run: (...values: Values) => Result,
  ): (...values: Values) => Result | undefined {
    const guarded = this.guard(step, run);
    return (...values) => {
      try {
        return guarded(...values);
      } catch (error) {
        if (!this.drawFailed) globalThis.console?.error(error);
        this.drawFailed = true;
        return undefined;
      }
    };
  }

  /** Makes what a function throws name the plugin. */
  private guard<Values extends unknown[], Result>(
    step: string,
    run: (...values: Values) => Result,
  ): (...values: Values) => Result {
    return (...values) => {
      this.sockets.requireAlive();
      try {
        return run(...values);
      } catch (cause) {
        throw pluginError(this.name, step, cause);
      }
    };
  }
}
