// A restless player, who knows only what the game has shown that it listens to.
import { ROOT } from '../../components/shape.js';
import { PAD_AXES, PAD_BUTTONS, POINTER_BUTTONS } from '../../input/devices.js';
import type { GameInput } from '../../input/events.js';
import { isDeviceName } from '../../input/known-names.js';
import { Random } from '../../math/random.js';
import type { Point } from '../../math/types.js';
import type { Shape } from '../../shapes/shape.js';
import { playersOf } from './subject.js';
import type { Controls, Subject } from './subject.js';

/** The chance of doing something in a tick. It changes now and then, since some faults need haste and others patience. */
const PACES = [0.03, 0.1, 0.3, 0.8];

/** Nothing stands for wiping the line. */
const TYPED = [...'aeZ7 <é語', '👍🏽', ''];

/** One for the game's own devices, and one for each of its players. */
export function fuzzersFor(subject: Subject, seed: number): Fuzzer[] {
  const seated = playersOf(subject).map(
    ({ input, camera }, index) => new Fuzzer({ ...subject, input, camera }, seed + (index + 1) * 7919),
  );
  return [new Fuzzer(subject, seed), ...seated];
}

export class Fuzzer {
  private readonly random: Random;
  private readonly held = new Set<string>();
  private readonly pads = new Map<number, { buttons: number[]; axes: number[] }>();
  private place: Point = { x: 0, y: 0 };
  private pace = 0.3;

  constructor(
    private readonly controls: Controls,
    seed: number,
  ) {
    this.random = new Random(seed);
  }

  /** Pushes the input for the next tick. */
  play(): void {
    const { random, controls } = this;
    if (random.bool(0.01)) this.pace = random.pick(PACES);
    for (let n = 0; n < 3 && random.bool(this.pace); n++) {
      const names = [...controls.inputNames.asked].filter((name) => isDeviceName(name));
      const roll = random.float();
      if (roll < 0.6 && names.length > 0) this.toggle(random.pick(names));
      else if (roll < 0.75 && (controls.typing.asked || controls.input.line)) this.type();
      else if (roll > 0.995) this.blur();
      else if (roll > 0.93 && controls.input.usesWheel)
        this.push({ type: 'wheel', deltaY: random.int(-3, 3) * 40 });
      else this.point();
    }
  }

  private push(event: GameInput): void {
    this.controls.input.push(event);
  }

  private type(): void {
    const text = this.random.pick(TYPED);
    this.push(text === '' ? { type: 'edit', text } : { type: 'text', text });
  }

  private blur(): void {
    this.held.clear();
    this.pads.clear();
    this.push({ type: 'blur' });
  }

  private toggle(name: string): void {
    const down = !this.held.delete(name);
    if (down) this.held.add(name);
    const [code, index = 0] = name.split(':');
    if (POINTER_BUTTONS.includes(name))
      this.push({
        type: down ? 'pointerdown' : 'pointerup',
        ...this.place,
        button: POINTER_BUTTONS.indexOf(name),
      });
    else if (name.startsWith('Gamepad')) this.press(Number(index), code, down ? 1 : 0);
    else this.push({ type: down ? 'keydown' : 'keyup', code });
  }

  private press(index: number, code: string, level: number): void {
    const pad = this.pads.get(index) ?? { buttons: PAD_BUTTONS.map(() => 0), axes: [0, 0, 0, 0] };
    const half = PAD_AXES.indexOf(code);
    if (half >= 0) pad.axes[half >> 1] = half % 2 === 1 ? level : -level;
    else pad.buttons[PAD_BUTTONS.indexOf(code)] = level;
    this.pads.set(index, pad);
    this.push({ type: 'gamepad', index, ...pad });
  }

  private point(): void {
    const { random } = this;
    const roll = random.float();
    if (roll < 0.8) this.push({ type: 'pointermove', ...(this.place = this.aim()) });
    if (roll > 0.3) this.toggle('Pointer');
    if (roll > 0.3 && roll < 0.65) this.toggle('Pointer');
  }

  /** Mostly at a shape that listens, and otherwise at any shape, or anywhere. */
  private aim(): Point {
    const { random } = this;
    const { stage, devices, width, height } = this.controls;
    const listening = [
      ...stage.listeners.ids().flatMap((id) => (stage.data.shapes.has(id) ? stage.handle<Shape>(id) : [])),
      ...devices.bindings.entries.flatMap(({ value }) =>
        value.sources.filter((source) => typeof source !== 'string'),
      ),
    ].filter((shape) => shape.alive && shape.visible && !stage.world.scopes.isFrozen(shape.id));
    const targets =
      listening.length > 0 && random.bool(0.75)
        ? listening
        : random.bool()
          ? stage.tree.childrenOf(ROOT).map((id) => stage.handle<Shape>(id))
          : [];
    const point = targets.length > 0 ? this.within(random.pick(targets)) : undefined;
    // A real pointer cannot reach what is off the stage.
    return point && point.x >= 0 && point.x <= width && point.y >= 0 && point.y <= height
      ? { x: Math.round(point.x * 10) / 10, y: Math.round(point.y * 10) / 10 }
      : { x: random.int(Math.ceil(width)), y: random.int(Math.ceil(height)) };
  }

  private within(shape: Shape): Point | undefined {
    const { random } = this;
    const { x, y, width, height } = shape.bounds;
    for (let tries = 0; tries < 8 && Number.isFinite(x + y + width + height); tries++) {
      let point = { x: x + random.float() * width, y: y + random.float() * height };
      if (!shape.contains(point.x, point.y)) continue;
      for (let group = shape.parent; group; group = group.parent) point = group.toParent(point.x, point.y);
      return shape.fixed ? point : this.controls.camera.toStage(point.x, point.y);
    }
    return undefined;
  }
}
