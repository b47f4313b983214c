import { Callbacks } from '../ecs/callbacks.js';
import type { Hasher } from '../ecs/hasher.js';
import type { Part } from '../ecs/part.js';
import type { Shape } from '../shapes/shape.js';
import type { Stage } from '../shapes/stage.js';
import { intoShape, Scratch } from '../spatial/matrix.js';
import type { Camera } from '../systems/camera.js';
import type { DeviceEvent } from './events.js';
import { LivePointer } from './pointer.js';
import type { PointerState } from './pointer.js';

/** The codes of the standard gamepad's buttons and of both halves of its axes, and of the pointer's buttons. */
export const PAD_BUTTONS = 'A B X Y LB RB LT RT Select Start LS RS Up Down Left Right Home'
  .split(' ')
  .map((name) => `Gamepad${name}`);
export const PAD_AXES = ['Left', 'Right'].flatMap((side) =>
  ['Left', 'Right', 'Up', 'Down'].map((way) => `Gamepad${side}Stick${way}`),
);
export const PAD_CODES = [...PAD_BUTTONS, ...PAD_AXES];
const INDEXED_CODES = Array.from({ length: 16 }, (_, index) => PAD_CODES.map((code) => `${code}:${index}`));
export const POINTER_BUTTONS = ['Pointer', 'PointerMiddle', 'PointerRight'];
const DEAD_ZONE = 0.2;
/** An analogue control counts as down past this. */
export const DOWN = 0.3;

export interface Binding {
  readonly action: string;
  readonly sources: readonly (string | Shape)[];
}

interface Saved {
  readonly levels: Map<string, number>;
  readonly pressed: readonly string[];
  readonly released: readonly string[];
  readonly pads: ReadonlyMap<number, readonly number[]>;
  readonly pointers: readonly (readonly [LivePointer, PointerState])[];
  readonly wheel: { x: number; y: number };
  readonly actions: readonly string[];
}

/** The state of the keys, pointers and gamepads, and of the actions bound to them. All are levels from 0 to 1, by name. */
export class Devices implements Part<Saved> {
  readonly levels = new Map<string, number>();
  readonly pressed = new Set<string>();
  readonly released = new Set<string>();
  readonly pointer: LivePointer;
  /** Those that are down, or came up in this tick. */
  readonly touches: LivePointer[] = [];
  readonly wheel = { x: 0, y: 0 };
  readonly bindings: Callbacks<Binding>;
  /** The actions that have been given levels. */
  actions: readonly string[] = [];
  /** The players' devices, on which these bindings hold too. */
  readonly heirs: Devices[] = [];
  /** The view that a pointer is under. */
  cameraOf: (pointerId: number) => Camera;
  private pads: ReadonlyMap<number, readonly number[]> = new Map();
  private readonly point = new Scratch();

  constructor(
    private readonly stage: Stage,
    camera: Camera,
    private readonly parent?: Devices,
  ) {
    this.cameraOf = () => camera;
    this.pointer = this.newPointer();
    parent?.heirs.push(this);
    this.bindings = new Callbacks(stage.world);
    stage.world.keep(this, 'input');
    const update = (): void => this.updateActions(false);
    stage.world.scopes.onLeave.push(update);
    stage.world.scopes.onShift(update);
  }

  /** Forgets what lasts for one tick. */
  beginTick(): void {
    const { pointer, touches } = this;
    if (this.pressed.size > 0) this.pressed.clear();
    if (this.released.size > 0) this.released.clear();
    this.wheel.x = this.wheel.y = 0;
    pointer.pressed = pointer.released = pointer.cancelled = false;
    for (let i = touches.length - 1; i >= 0; i--) {
      touches[i].pressed = touches[i].released = touches[i].cancelled = false;
      if (!touches[i].down) touches.splice(i, 1);
    }
  }

  apply(event: DeviceEvent): void {
    if (event.type === 'pointerleave') return;
    if (event.type === 'pointercancel') return this.cancel(event.pointerId);
    if ('code' in event) this.setLevel(event.code, event.type === 'keydown' ? 1 : 0);
    else if ('pointerId' in event) this.setButton(event);
    else if (event.type === 'gamepad') this.setPad(event);
    else if (event.type === 'wheel') {
      this.wheel.x += event.deltaX;
      this.wheel.y += event.deltaY;
    } else {
      for (const name of [...this.levels.keys()]) this.setLevel(name, 0);
      for (const pointer of [this.pointer, ...this.touches]) press(pointer, false);
      this.pads = new Map();
    }
    this.updateActions(true);
  }

  /**
   * For devices that sum up several players': takes one's event, and the levels that all now add up to. `owns` tells
   * that player's pointers.
   */
  mix(event: DeviceEvent, levels: ReadonlyMap<string, number>, owns: (pointerId: number) => boolean): void {
    const edges = event.type !== 'pointercancel';
    if (!edges) this.cancelPointer(event.pointerId);
    else if ('button' in event) this.movePointer(event);
    else if (event.type === 'wheel') this.apply(event);
    else if (event.type === 'blur')
      for (const pointer of [this.pointer, ...this.touches]) if (owns(pointer.id)) press(pointer, false);
    for (const name of new Set([...this.levels.keys(), ...levels.keys()]))
      if (!this.actions.includes(name)) this.setLevel(name, levels.get(name) ?? 0, edges);
    this.updateActions(edges);
  }

  /** Follows a change to the bindings. */
  rebound(): void {
    for (const devices of [this, ...this.heirs]) devices.updateActions(false);
  }

  /** A binding that is made or dropped while its key is down is no press or release. */
  updateActions(edges: boolean): void {
    const { parent, bindings } = this;
    const entries = parent ? [...parent.bindings.entries, ...bindings.entries] : bindings.entries;
    if (this.actions.length === 0 && entries.length === 0) return;
    const levels = new Map(this.actions.map((action) => [action, 0]));
    for (const { value } of entries) {
      levels.set(
        value.action,
        Math.max(levels.get(value.action) ?? 0, ...value.sources.map((source) => this.levelOf(source))),
      );
    }
    for (const [action, level] of levels) this.setLevel(action, level, edges);
    this.actions = [...levels.keys()];
  }

  private newPointer(): LivePointer {
    return new LivePointer((id) => this.cameraOf(id));
  }

  private levelOf(source: string | Shape): number {
    if (typeof source === 'string') return this.levels.get(source) ?? 0;
    const { point } = this;
    const isOn = (touch: LivePointer): boolean => {
      const camera = this.cameraOf(touch.id);
      for (let group = source.parent; group; group = group.parent) {
        camera.intoParentOf(group.id, point.set(touch.stageX, touch.stageY));
        intoShape(this.stage.data, group.id, point);
        if (this.stage.hitTest.clipsAway(group.id, point)) return false;
      }
      camera.intoParentOf(source.id, point.set(touch.stageX, touch.stageY));
      return touch.down && source.contains(point.x, point.y);
    };
    const active = source.alive && source.visible && !this.stage.world.scopes.isFrozen(source.id);
    return active && this.touches.some(isOn) ? 1 : 0;
  }

  private setLevel(name: string, level: number, edges = true): void {
    const was = (this.levels.get(name) ?? 0) > DOWN;
    if (edges && was !== level > DOWN) (was ? this.released : this.pressed).add(name);
    if (level > 0) this.levels.set(name, level);
    else this.levels.delete(name);
  }

  /** The main pointer is the first to go down, and while none is down, whichever moved last. */
  private movePointer({ type, x, y, pointerId: id, button }: Extract<DeviceEvent, { button: number }>): void {
    const { pointer, touches } = this;
    const acts = type !== 'pointermove';
    let touch = touches.find((each) => each.id === id);
    if (!touch && type === 'pointerdown' && button === 0) touches.push((touch = this.newPointer()));
    for (const each of [touch, !pointer.down || pointer.id === id ? pointer : undefined]) {
      if (!each) continue;
      Object.assign(each, { id, stageX: x, stageY: y });
      if (acts && button === 0) press(each, type === 'pointerdown');
    }
  }

  private setButton(event: Extract<DeviceEvent, { button: number }>): void {
    const { type, button } = event;
    this.movePointer(event);
    const down = button === 0 ? this.touches.some((each) => each.down) : type === 'pointerdown';
    if (type !== 'pointermove' && button in POINTER_BUTTONS)
      this.setLevel(POINTER_BUTTONS[button], down ? 1 : 0);
  }

  private cancelPointer(id: number): void {
    for (const each of [this.pointer, ...this.touches])
      if (each.id === id && each.down) Object.assign(each, { down: false, cancelled: true });
  }

  /** What the pointer held is let go with no release, since a release may make a move. */
  private cancel(id: number): void {
    this.cancelPointer(id);
    this.setLevel('Pointer', this.touches.some((each) => each.down) ? 1 : 0, false);
    if (id === 0) for (const name of POINTER_BUTTONS.slice(1)) this.setLevel(name, 0, false);
    this.updateActions(false);
  }

  /** The gamepads on which something is held. */
  get padIndices(): number[] {
    return [...this.pads].flatMap(([index, levels]) => (levels.some((level) => level > 0) ? index : []));
  }

  private setPad({ buttons, axes, index }: Extract<DeviceEvent, { type: 'gamepad' }>): void {
    const tilt = (i: number): number =>
      ((axes[i >> 1] ?? 0) * (i & 1 ? 1 : -1) - DEAD_ZONE) / (1 - DEAD_ZONE);
    const levels = PAD_CODES.map((_, i) =>
      i < PAD_BUTTONS.length ? (buttons[i] ?? 0) : tilt(i - PAD_BUTTONS.length),
    );
    const pads = [...(this.pads = new Map(this.pads).set(index, levels)).values()];
    for (let i = 0; i < PAD_CODES.length; i++) {
      let most = levels[i];
      for (const pad of pads) most = Math.max(most, pad[i]);
      this.setLevel(PAD_CODES[i], most);
      this.setLevel(INDEXED_CODES[index][i], levels[i]);
    }
  }

  save(): Saved {
    return {
      levels: new Map(this.levels),
      pressed: [...this.pressed],
      released: [...this.released],
      pads: this.pads,
      pointers: [this.pointer, ...this.touches].map((pointer) => [pointer, { ...pointer }]),
      wheel: { ...this.wheel },
      actions: this.actions,
    };
  }

  load(saved: Saved): void {
    this.levels.clear();
    for (const [name, level] of saved.levels) this.levels.set(name, level);
    for (const key of ['pressed', 'released'] as const) {
      this[key].clear();
      for (const name of saved[key]) this[key].add(name);
    }
    this.touches.splice(
      0,
      Infinity,
      ...saved.pointers.map(([pointer, state]) => Object.assign(pointer, state)).slice(1),
    );
    Object.assign(this.wheel, saved.wheel);
    this.pads = saved.pads;
    this.actions = saved.actions;
  }

  hash(hasher: Hasher): void {
    const { levels, pointer, touches } = this;
    if (levels.size > 0) for (const [name, level] of levels) hasher.text(name).number(level);
    hasher.number(pointer.stageX).number(pointer.stageY);
    for (let i = 0; i < touches.length; i++) hasher.number(touches[i].stageX).number(touches[i].stageY);
  }

  digest(hasher: Hasher): void {
    const { pressed, released, pointer, wheel } = this;
    const { entries } = this.bindings;
    this.hash(hasher);
    hasher.int(pointer.id).flag(pointer.down).number(wheel.x).number(wheel.y).int(pressed.size);
    if (pressed.size + released.size > 0) for (const name of [...pressed, ...released]) hasher.text(name);
    for (let i = 0; i < entries.length; i++) {
      const { action, sources } = entries[i].value;
      hasher.text(action);
      for (let k = 0; k < sources.length; k++) {
        const source = sources[k];
        if (typeof source === 'string') hasher.text(source);
        else hasher.int(source.id);
      }
    }
  }
}

function press(pointer: PointerState, down: boolean): void {
  if (pointer.down !== down) pointer[down ? 'pressed' : 'released'] = true;
  pointer.down = down;
}
