import type { ShapeData } from '../components/shape-data.js';
import { ROOT } from '../components/shape.js';
import { refuseForeignHandle } from '../ecs/copies.js';
import { Entity } from '../ecs/entity.js';
import { mixA, mixB } from '../ecs/hasher.js';
import type { Hasher } from '../ecs/hasher.js';
import { recordPart } from '../ecs/part.js';
import * as check from '../errors/check.js';
import { exp } from '../math/powers.js';
import { clamp } from '../math/scalar.js';
import { cosDeg, sinDeg } from '../math/trig.js';
import type { Bounds, Point } from '../math/types.js';
import { intoParent, locate, parallaxOf, Scratch } from '../spatial/matrix.js';

/** How the camera follows a shape. */
export interface FollowOptions {
  /** The milliseconds in which it closes about two thirds of the gap. Default: 0, locked on. */
  lag?: number;
  /** Where it looks, measured from the shape. */
  offsetX?: number;
  offsetY?: number;
}

/** All that drawing needs of a camera. */
export type View = Readonly<Record<'x' | 'y' | 'zoom' | 'angle' | 'shakeX' | 'shakeY', number>>;

type Frozen = View & { readonly moved: boolean };

/** The view of the world. Until it is moved, world and stage coordinates are the same. */
export class Camera {
  /** @internal Set when it has jumped, so that drawing does not interpolate. */
  jumped = false;
  /** @internal */
  readonly state;
  /** @internal Set in a game with several players: the camera that this screen draws by. No result depends on it. */
  onScreen: (() => Camera) | undefined = undefined;
  private readonly point = new Scratch();
  readonly #data: ShapeData;

  /** @internal */
  constructor(
    data: ShapeData,
    private readonly width: number,
    private readonly height: number,
    private readonly tickMs: number,
    /** @internal The game's camera, if this is a player's. It gives the view until this one is moved. */
    readonly lead?: Camera,
  ) {
    this.#data = data;
    const view = { x: width / 2, y: height / 2, zoom: 1, angle: 0, bounds: null as Readonly<Bounds> | null };
    const following = { target: null as Entity | null, pull: 1, offsetX: 0, offsetY: 0 };
    const shaking = { shakeX: 0, shakeY: 0, strength: 0, duration: 0, remaining: 0 };
    this.state = { ...view, ...following, ...shaking, moved: false, beneath: [] as readonly Frozen[] };
    data.world.keep(
      recordPart(
        this.state,
        (hasher) => this.hash(hasher),
        (hasher) => this.digest(hasher),
      ),
      'camera',
    );
    data.world.scopes.onLeave.push(() => {
      Object.assign(this.state, view, following, shaking, { moved: false });
      this.jumped = true;
    });
    data.world.scopes.onFreeze.push((_, hasher) => {
      const frozen = { ...this.state };
      this.digest(hasher);
      Object.assign(this.state, following, shaking, { bounds: null, beneath: [...frozen.beneath, frozen] });
      return () => void Object.assign(this.state, frozen);
    });
  }

  /** The world x at the middle of the stage. */
  get x(): number {
    return this.source.x;
  }

  set x(value: number) {
    this.moveTo(value, this.y);
  }

  /** The world y at the middle of the stage. */
  get y(): number {
    return this.source.y;
  }

  set y(value: number) {
    this.moveTo(this.x, value);
  }

  /** Stage units per world unit. */
  get zoom(): number {
    return this.source.zoom;
  }

  set zoom(value: number) {
    check.positive('camera.zoom', 'the zoom', value);
    this.takeOver().zoom = value;
    this.confine();
  }

  /** Degrees that the camera is turned counter-clockwise, so that the world appears turned clockwise. */
  get angle(): number {
    return this.source.angle;
  }

  set angle(value: number) {
    check.finite('camera.angle', 'the angle', value);
    this.takeOver().angle = value;
    this.confine();
  }

  /** The part of the world that the view stays inside, or `null`. */
  get bounds(): Readonly<Bounds> | null {
    return this.source.bounds;
  }

  set bounds(value: Readonly<Bounds> | null) {
    const call = 'camera.bounds';
    if (value !== null) check.object(call, 'the bounds', value);
    const bounds =
      value &&
      Object.freeze({
        x: check.finite(call, 'x', value.x),
        y: check.finite(call, 'y', value.y),
        width: check.nonNegative(call, 'width', value.width),
        height: check.nonNegative(call, 'height', value.height),
      });
    this.takeOver().bounds = bounds;
    this.confine();
  }

  /** Centres the view on a world point. */
  moveTo(x: number, y: number): this {
    check.finite('camera.moveTo', 'x', x);
    check.finite('camera.moveTo', 'y', y);
    this.takeOver().y = y;
    this.state.x = x;
    this.confine();
    return this;
  }

  /** Jumps to a shape and keeps it in the middle, at the end of every tick, until given `null`. */
  follow(shape: Entity | null, options: FollowOptions = {}): this {
    const call = 'camera.follow';
    const { lag = 0, offsetX = 0, offsetY = 0 } = check.options(call, options, ['lag', 'offsetX', 'offsetY']);
    const { world, shapes } = this.#data;
    if (
      shape !== null &&
      !(shape instanceof Entity && shape.ref.stage.world === world && shapes.has(shape.ref.live(call)))
    ) {
      refuseForeignHandle(call, shape);
      check.expected(call, 'the target', 'a shape of this game, or null', shape);
    }
    Object.assign(this.state, {
      pull: 1 - exp(-this.tickMs / Math.abs(check.nonNegative(call, 'lag', lag))),
      offsetX: check.finite(call, 'offsetX', offsetX),
      offsetY: check.finite(call, 'offsetY', offsetY),
      target: shape,
    });
    if (shape) this.takeOver();
    this.approach(1);
    this.jumped = true;
    return this;
  }

  /** Shakes the view by up to `strength` stage units, dying away over `ms`. */
  shake(strength: number, ms = 300): this {
    check.nonNegative('camera.shake', 'the strength', strength);
    this.state.duration = this.state.remaining = check.nonNegative('camera.shake', 'ms', ms);
    this.state.strength = strength;
    return this;
  }

  /** The world point that appears at a stage point. */
  toWorld(x: number, y: number): Point {
    const point = { x: check.finite('camera.toWorld', 'x', x), y: check.finite('camera.toWorld', 'y', y) };
    this.intoWorld(point);
    return point;
  }

  /** Where a world point appears on the stage. */
  toStage(x: number, y: number): Point {
    const point = { x: check.finite('camera.toStage', 'x', x), y: check.finite('camera.toStage', 'y', y) };
    this.ontoStage(point);
    return point;
  }

  /** @internal What it shows. A player's is shaken by the game's camera as well as by itself. */
  get view(): View {
    const { lead, state } = this;
    if (!lead) return state;
    const { x, y, zoom, angle } = this.source;
    const { shakeX, shakeY } = lead.state;
    return { x, y, zoom, angle, shakeX: shakeX + state.shakeX, shakeY: shakeY + state.shakeY };
  }

  /** @internal What it showed of a scene that is now frozen. */
  viewBeneath(level: number): View {
    const frozen = this.state.beneath[level];
    return this.lead && !frozen.moved ? this.lead.viewBeneath(level) : frozen;
  }

  /** @internal */
  intoWorld(point: Point): void {
    if (this.atHome) return;
    const { x, y, zoom, angle, shakeX, shakeY } = this.view;
    const dx = (point.x - this.width / 2 - shakeX) / zoom;
    const dy = (point.y - this.height / 2 - shakeY) / zoom;
    point.x = x + dx * cosDeg(angle) + dy * sinDeg(angle);
    point.y = y - dx * sinDeg(angle) + dy * cosDeg(angle);
  }

  /** @internal How far it is from where it began, which is what parallax is a share of. */
  travel(point: Point): void {
    point.x = this.x - this.width / 2;
    point.y = this.y - this.height / 2;
  }

  /** @internal Takes a stage point to the coordinates of a shape's parent, as the shape is seen there. */
  intoParentOf(id: number, point: Point): void {
    const data = this.#data;
    let top = id;
    while (data.shape.parent[top] !== ROOT) top = data.shape.parent[top];
    if (data.shape.fixed[top] === 0) {
      this.intoWorld(point);
      parallaxOf(data, id, this.point);
      point.x -= (this.x - this.width / 2) * (1 - this.point.x);
      point.y -= (this.y - this.height / 2) * (1 - this.point.y);
    }
    intoParent(data, id, point);
  }

  /** @internal */
  ontoStage(point: Point): void {
    if (this.atHome) return;
    const { x, y, zoom, angle, shakeX, shakeY } = this.view;
    const dx = (point.x - x) * zoom;
    const dy = (point.y - y) * zoom;
    point.x = this.width / 2 + shakeX + dx * cosDeg(angle) - dy * sinDeg(angle);
    point.y = this.height / 2 + shakeY + dx * sinDeg(angle) + dy * cosDeg(angle);
  }

  /** @internal The system. The shake is noise from the time left, so it draws nothing from `game.random`. */
  update(): void {
    const { state } = this;
    if (state.target) this.approach(state.pull);
    if (state.remaining === 0 && state.shakeX === 0 && state.shakeY === 0) return;
    state.remaining = Math.max(state.remaining - this.tickMs, 0);
    const size = state.remaining > 0 ? (state.strength * state.remaining) / state.duration / 0x80000000 : 0;
    const noise = mixA(1, state.remaining * 16);
    state.shakeX = size * mixA(noise, 1) + 0;
    state.shakeY = size * mixB(noise, 2) + 0;
  }

  private get source(): Camera['state'] {
    return this.lead && !this.state.moved ? this.lead.state : this.state;
  }

  /** A player's camera sets out from where the game's is. */
  private takeOver(): Camera['state'] {
    const { state } = this;
    if (state.moved) return state;
    const { x, y, zoom, angle, bounds } = this.source;
    return Object.assign(state, { x, y, zoom, angle, bounds, moved: true });
  }

  private get atHome(): boolean {
    const { x, y, zoom, angle, shakeX, shakeY } = this.view;
    return (
      x === this.width / 2 &&
      y === this.height / 2 &&
      zoom === 1 &&
      angle === 0 &&
      shakeX === 0 &&
      shakeY === 0
    );
  }

  private approach(pull: number): void {
    const { state, point } = this;
    if (!state.target?.alive) return;
    locate(this.#data, state.target.id, point);
    if (pull === 1 && this.#data.jumped[state.target.id] !== 0) this.jumped = true;
    state.x = (point.x + state.offsetX) * pull + state.x * (1 - pull);
    state.y = (point.y + state.offsetY) * pull + state.y * (1 - pull);
    this.confine();
  }

  /** Bounds smaller than the view are centred in it. */
  private confine(): void {
    const { state, width, height } = this;
    const { bounds } = state;
    if (!bounds) return;
    const cos = Math.abs(cosDeg(state.angle)) / state.zoom;
    const sin = Math.abs(sinDeg(state.angle)) / state.zoom;
    const halfX = Math.min(width * cos + height * sin, bounds.width) / 2;
    const halfY = Math.min(width * sin + height * cos, bounds.height) / 2;
    state.x = clamp(state.x, bounds.x + halfX, bounds.x + bounds.width - halfX);
    state.y = clamp(state.y, bounds.y + halfY, bounds.y + bounds.height - halfY);
  }

  private hash(hasher: Hasher): void {
    const { x, y, zoom, angle, remaining, target } = this.state;
    if (!this.atHome || remaining > 0)
      hasher.number(x).number(y).number(zoom).number(angle).number(remaining);
    if (target?.alive) hasher.int(target.id);
  }

  private digest(hasher: Hasher): void {
    const { bounds, target, pull, offsetX, offsetY, remaining, strength, duration } = this.state;
    this.hash(hasher);
    if (this.lead) hasher.flag(this.state.moved);
    if (bounds) hasher.number(bounds.x).number(bounds.y).number(bounds.width).number(bounds.height);
    if (target?.alive) hasher.number(pull).number(offsetX).number(offsetY);
    if (remaining > 0) hasher.number(strength).number(duration);
  }
}
