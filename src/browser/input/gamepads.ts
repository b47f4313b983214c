import type { Send } from './send.js';

const MAX_PADS = 16;
/** An axis nearer to the middle than this is at rest. */
const REST = 0.15;

/** Coarse steps, so that a resting stick does not fill the log. */
const coarse = (value: number): number => Math.max(-1, Math.min(Math.round(value * 20) / 20, 1)) || 0;

function connected(): [index: number, Gamepad][] {
  try {
    return [...navigator.getGamepads()].flatMap((pad, i) =>
      pad && pad.connected !== false ? [[i, pad]] : [],
    );
  } catch {
    // The page's policy forbids them, or the browser has none.
    return [];
  }
}

export class Gamepads {
  /** The last state sent of each, as JSON. */
  private readonly sent = new Map<number, string>();
  /** The axes of unknown pads that have been seen at rest in the middle, and so are sticks. */
  private readonly centred = new Set<string>();

  constructor(private readonly send: Send) {}

  /** The next poll sends everything that is held. */
  forget(): void {
    this.sent.clear();
  }

  poll(listening: boolean): void {
    const pads = new Map(listening ? connected() : []);
    for (const index of new Set([...pads.keys(), ...this.sent.keys()])) {
      const pad = pads.get(index);
      const buttons =
        pad?.buttons.slice(0, 17).map(({ value, pressed }) => coarse(value || Number(pressed))) ?? [];
      const axes = pad ? this.sticksOf(pad) : [];
      const state = [...buttons, ...axes].some((value) => value !== 0)
        ? JSON.stringify([buttons, axes])
        : undefined;
      const last = this.sent.get(index);
      if (index >= MAX_PADS || state === last) continue;
      const wasDown = last ? (JSON.parse(last) as number[][])[0] : [];
      this.send(
        { type: 'gamepad', index, buttons, axes },
        buttons.some((value, i) => value > 0.5 && !(wasDown[i] > 0.5)),
      );
      if (state) this.sent.set(index, state);
      else this.sent.delete(index);
    }
  }

  /** Outside the standard mapping, only the first two axes are likely to be a stick. Triggers and pedals rest at an end. */
  private sticksOf({ axes, mapping = 'standard', index, id }: Gamepad): number[] {
    const standard = mapping === 'standard';
    return axes.slice(0, standard ? 4 : 2).map((value, axis) => {
      const key = `${index} ${axis} ${id}`;
      if (Math.abs(value) >= REST) return standard || this.centred.has(key) ? coarse(value) : 0;
      this.centred.add(key);
      return 0;
    });
  }
}
