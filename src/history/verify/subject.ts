import type { Devices } from '../../input/devices.js';
import type { Inbox } from '../../input/inbox.js';
import type { Input } from '../../input/input.js';
import type { InputNames } from '../../input/names.js';
import type { Stage } from '../../shapes/stage.js';
import type { Camera } from '../../systems/camera.js';
import type { Session } from '../session.js';

/** What a player has to go by, and to act through. */
export interface Controls {
  readonly width: number;
  readonly height: number;
  readonly stage: Stage;
  readonly camera: Camera;
  readonly input: Input;
  readonly inputNames: InputNames;
  readonly devices: Devices;
  readonly typing: { readonly asked: boolean };
}

/** A game that is being verified. */
export interface Subject extends Session, Controls {
  readonly inbox: Inbox;
  readonly animators: { readonly midRun: boolean };
  readonly scenes: { readonly unvisited: readonly string[] };
  /** What a plugin gave when it was installed. */
  use(name: string): unknown;
}

/** The name of the plugin that gives a game several players. */
export const MULTIPLAYER = 'multiplayer';

type Seated = Pick<Controls, 'input' | 'camera'>;

/** None, in a game without that plugin. */
export function playersOf(subject: Subject): readonly Seated[] {
  if (!subject.pluginRecords.some(({ name }) => name === MULTIPLAYER)) return [];
  const { players } = (subject.use(MULTIPLAYER) ?? {}) as { players?: Partial<Seated>[] };
  // A game may have a plugin of its own by that name.
  return Array.isArray(players)
    ? players.filter((each): each is Seated => !!(each?.input && each.camera))
    : [];
}
