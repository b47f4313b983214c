import { recordPart } from '../../ecs/part.js';
import * as check from '../../errors/check.js';
import { Anyone, seatOfPointer, sharedId } from '../../input/anyone.js';
import { freezeData } from '../../input/data.js';
import { Devices } from '../../input/devices.js';
import { DEVICE_TYPES, toEvent } from '../../input/events.js';
import type { DeviceEvent, GameInput, PageEvent, TypingEvent } from '../../input/events.js';
import { Input } from '../../input/input.js';
import { PointerRouter } from '../../input/pointer-router.js';
import { Typing } from '../../input/typing.js';
import { idIn } from '../../shapes/drawable.js';
import { Shape } from '../../shapes/shape.js';
import { Camera } from '../../systems/camera.js';
import type { Engine, Seats } from '../engine.js';
import { Audiences } from './audiences.js';
import { Local, MAX_SEATS, warnOfScreen } from './local.js';
import type { Seat } from './seat.js';

// No real device comes near these. They keep a forged event from filling the memory, or a sum from overflowing.
const MAX_DISTANCE = 1e6;
const MAX_CODE = 64;
const MAX_HELD = 512;
const MAX_TOUCHES = 32;

interface Parts {
  readonly camera: Camera;
  readonly devices: Devices;
  readonly typing: Typing;
  readonly router: PointerRouter;
}

export const seatingOf = (engine: Engine): Seating => (engine.seats ??= new Seating(engine)) as Seating;

/** A game's players, and which of them this screen shows. */
export class Seating implements Seats {
  readonly local: Local;
  private readonly seats: Parts[] = [];
  /** A bit for each seat that has a screen of its own. */
  private readonly state = { separate: 0 };
  private readonly audiences: Audiences;
  private readonly own: Devices;
  private readonly anyone: Anyone;

  constructor(private readonly engine: Engine) {
    const { world, stage, camera, devices, router, typing } = engine;
    const { state, seats } = this;
    const local = (this.local = new Local(engine));
    world.keep(
      recordPart(state, (hasher) => void hasher.int(state.separate)),
      'players',
    );
    this.audiences = new Audiences(stage.data);
    this.own = new Devices(stage, camera);
    this.anyone = new Anyone(devices, this.own);
    devices.cameraOf = (id) => seats[seatOfPointer(id)]?.camera ?? camera;
    stage.data.extensions.hides = (id) => !this.isShared && this.audiences.excludes(id, local.seat);
    // Where the game moves only the players' cameras, a spectator would be left looking at nothing.
    const watched = (): Parts | undefined =>
      camera.state.moved ? undefined : seats.find((seat) => seat.camera.state.moved);
    camera.onScreen = () => (local.seat === null ? watched() : seats[local.seat])?.camera ?? camera;
    router.onScreen = () => seats[local.seat ?? -1]?.router;
    typing.localLine = () =>
      seats.find((seat, index) => this.isHere(index) && seat.typing.state.editing)?.typing.state.editing ??
      null;
  }

  /** `send` gets what is given to its `input.push`. */
  add(send: (event: PageEvent) => void): Seat {
    const { engine, audiences, state } = this;
    const { stage, schedule, width, height } = engine;
    const index = this.seats.length;
    check.limit('host.seat', 'seats', index + 1, MAX_SEATS);
    const camera = new Camera(stage.data, width, height, schedule.tickMs, engine.camera);
    const devices = new Devices(stage, camera, engine.devices);
    const typing = new Typing(stage.world);
    const router = new PointerRouter(stage, engine.finder, camera, {
      index,
      sharedId: (id) => sharedId(index, id),
      sees: (id) => (state.separate & (1 << index)) === 0 || audiences.admits(id, index),
    });
    const input = new Input(devices, engine.inputNames, typing, stage, (event) =>
      this.push(index, event as PageEvent, send),
    );
    input.main = engine.input;
    this.seats.push({ camera, devices, typing, router });
    const seat: Seat = {
      input,
      camera,
      separate() {
        state.separate |= 1 << index;
        audiences.redraw();
      },
      apply: (event) => this.apply(index, event),
      tell: (name, data) =>
        engine.deliver(toEvent('seat.tell', { type: 'message', name, data }, ['message'])),
      show: (shape) => audiences.add(idIn(stage, 'player.show', shape, Shape, 'a shape'), index),
      play: (name, options = {}) => {
        const call = 'player.play';
        engine.sound.request(
          call,
          name,
          check.options(call, options, ['volume', 'rate']),
          this.isHere(index),
        );
      },
      emit: (name, data = null) => {
        const call = 'player.emit';
        check.nonEmpty(call, 'the name', name);
        engine.outbox.emit(name, freezeData(call, 'the data', data), this.isHere(index));
      },
    };
    // A class in `game.state` may well hold one of these.
    for (const part of [input, camera]) engine.state.kinds.exclude(part);
    return seat;
  }

  beginTick(): void {
    this.own.beginTick();
    for (const { devices, typing } of this.seats) {
      devices.beginTick();
      typing.state.typed = '';
    }
  }

  take(event: DeviceEvent | TypingEvent): void {
    if (!('code' in event) && event.type !== 'gamepad' && event.type !== 'blur') return;
    this.own.apply(event);
    this.anyone.follow(-1, event);
  }

  afterInput(): void {
    for (const { router } of this.seats) router.refresh();
  }

  afterMotion(): void {
    for (const { camera, router } of this.seats) {
      camera.update();
      router.followUp();
    }
  }

  /** Whether all the players are at this screen. */
  private get isShared(): boolean {
    return this.state.separate === 0 && !this.engine.screen.conductor;
  }

  private isHere(index: number): boolean {
    return this.isShared || this.local.seat === index;
  }

  /** What a tick pushes, as for a bot, it pushes on every screen. From outside, a screen speaks only for its own seat. */
  private push(index: number, event: PageEvent, send: (event: PageEvent) => void): void {
    const { engine } = this;
    if (!engine.screen.conductor || engine.schedule.busy) send(event);
    else if (this.local.seat === index) engine.input.push(event);
    else
      warnOfScreen(
        engine,
        'input.push',
        "Online, a screen speaks only for its own player, so what was pushed to another's input is ignored. Use game.input.push.",
      );
  }

  private apply(index: number, given: GameInput): void {
    const { devices, typing, router } = this.seats[index];
    const event = admit(given, devices);
    if (!event || event.type === 'fullscreen') return;
    if (event.type === 'text' || event.type === 'edit') {
      typing.apply(event);
      this.engine.typing.apply(event);
    } else {
      devices.apply(event);
      this.anyone.follow(index, event);
      router.route(event);
    }
  }
}

/** The event with every field filled in, unless no device could have made it. */
function admit(given: GameInput, { levels, touches }: Devices): PageEvent | undefined {
  let event: PageEvent;
  try {
    event = toEvent('seat.apply', given, DEVICE_TYPES) as PageEvent;
  } catch {
    return undefined;
  }
  const distances = 'x' in event ? [event.x, event.y] : 'deltaX' in event ? [event.deltaX, event.deltaY] : [];
  const refused =
    distances.some((distance) => Math.abs(distance) > MAX_DISTANCE) ||
    (event.type === 'keydown' && (event.code.length > MAX_CODE || levels.size >= MAX_HELD)) ||
    (event.type === 'pointerdown' && touches.length >= MAX_TOUCHES);
  return refused ? undefined : event;
}
