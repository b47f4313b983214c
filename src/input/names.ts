import { DEVELOPMENT } from '../errors/development.js';
import { show } from '../errors/error.js';
import { here } from '../errors/warnings.js';
import type { Warnings } from '../errors/warnings.js';
import { isDeviceName, suggestName } from './known-names.js';

/** Every name that the game has asked about. One that is neither a device's nor an action gets a warning. */
export class InputNames {
  readonly asked = new Set<string>();
  private readonly actions = new Set<string>();
  private readonly doubted = new Map<string, Error>();

  /** `source` gives the code of `setup`, which may show an action that a later scene binds. */
  constructor(
    private readonly warnings: Warnings,
    private readonly source: () => string,
  ) {}

  note(name: string): string {
    // A game that makes names up as it goes must not fill the memory.
    if (this.asked.has(name) || this.asked.size > 1000) return name;
    this.asked.add(name);
    this.doubt(name);
    return name;
  }

  doubt(name: string): void {
    if (DEVELOPMENT && !isDeviceName(name) && !this.actions.has(name)) this.doubted.set(name, here());
  }

  isAction(name: string): boolean {
    return this.actions.has(name);
  }

  noteAction(action: string): void {
    this.actions.add(action);
    this.doubted.delete(action);
    this.warnings.retract('unknown-input', action);
  }

  /** This waits until the game's code has returned, since its next line may bind the name. */
  judge(): void {
    if (!DEVELOPMENT || this.doubted.size === 0) return;
    const bound = Array.from(this.source().matchAll(/\bbind\(\s*['"`]([^'"`]+)/g), ([, action]) => action);
    for (const [name, site] of this.doubted) {
      if (bound.includes(name)) continue;
      const meant = suggestName(name, this.actions);
      const remedy = meant
        ? `Did you mean ${show(meant)}?`
        : 'Use a code such as "KeyW" or "Space", or bind the action with input.bind.';
      this.warnings.add(
        'unknown-input',
        name,
        `No key, button or action is named ${show(name)}, so it is never down. ${remedy}`,
        site,
      );
    }
    this.doubted.clear();
  }
}
