import type { Game, PluginHost, Shape } from 'escapement';
import { WidgetData } from './widget.js';
import type { Widget } from './widget.js';

interface Entry {
  readonly widget: Widget;
  readonly held?: unknown;
}

/** The widgets that exist, oldest first. A snapshot shares the map until the next change. */
export class Registry {
  private entries = new Map<number, Entry>();
  private shared = false;
  /** Set when a widget may look different. It is for the page, and no state. */
  stale = false;
  private list: readonly Widget[] | undefined = undefined;

  constructor(
    game: Game,
    private readonly host: PluginHost,
  ) {
    // All that is here also shows in components, which are hashed.
    host.keep({
      save: () => {
        this.shared = true;
        return this.entries;
      },
      load: (saved) => {
        this.entries = saved;
        this.shared = true;
        this.outdate();
      },
      hash: () => undefined,
      bytes: () => this.entries.size * 100,
    });
    host.onScene(() => this.outdate());
    game.world.onRemove(WidgetData, (id) => void this.edit().delete(id));
  }

  /** Those that no pushed scene has frozen. */
  get active(): readonly Widget[] {
    return (this.list ??= Array.from(this.entries.values(), ({ widget }) => widget).filter(
      ({ shape }) => !this.host.isFrozen(shape.id),
    ));
  }

  get size(): number {
    return this.entries.size;
  }

  put(widget: Widget, held = this.heldBy(widget)): void {
    this.edit().set(widget.shape.id, { widget, held });
  }

  find(id: number): Widget | undefined {
    return this.entries.get(id)?.widget;
  }

  heldBy({ shape }: { shape: Shape }): unknown {
    // A widget that has been removed gets the usual error.
    shape.get(WidgetData);
    return this.entries.get(shape.id)?.held;
  }

  private edit(): Map<number, Entry> {
    if (this.shared) this.entries = new Map(this.entries);
    this.shared = false;
    this.outdate();
    return this.entries;
  }

  private outdate(): void {
    this.list = undefined;
    this.stale = true;
  }
}
