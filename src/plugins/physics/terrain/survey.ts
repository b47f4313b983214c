import { Collider, Solid } from 'escapement';
import type { Piece, Shape } from 'escapement';
import { Body, DYNAMIC, KINEMATIC, STATIC } from '../body.js';
import type { Context } from '../context.js';
import { formOf, isUsable, toShape } from '../geometry.js';
import { clip, cornersOf, edgesOf, oriented } from '../geometry/convex.js';
import type { Box } from '../geometry/convex.js';
import { NONE } from '../record.js';
import type { BodyRecord } from '../record.js';
import { configureCollider, FRICTION, LAYER, MASK, RESTITUTION, SENSOR, TYPE } from '../settings.js';
import { FARTHEST, LENGTH_UNIT, slotOf, toRotation } from '../units.js';
import { CELL, Frame, OVERLAP } from './terrain.js';
import type { Patch, Slab, Terrain } from './terrain.js';

/** Rapier lets nothing go faster, in units a second. */
const TOP_SPEED = 400 * LENGTH_UNIT;
/** Patches that no body is near are dropped once in so many steps. */
const SWEEP = 32;
/** A body that reaches farther than this from its anchor meets a terrain only so far. */
const LONGEST_REACH = 32 * CELL;
/** More than the number of cells in either direction. */
const SPAN = 0x40000;

const cellOf = (column: number, row: number): Box => [
  column * CELL,
  row * CELL,
  (column + 1) * CELL,
  (row + 1) * CELL,
];

/** Gives Rapier, just before its step, the patches of each terrain that a body could reach in that step. */
export class Survey {
  constructor(private readonly context: Context) {}

  run(): void {
    const { space, drive, host } = this.context;
    const { terrains } = space.patches;
    const ids = space.byId.size === 0 ? [] : drive.terrains();
    if (ids.length === 0 && terrains.size === 0) return;
    const wanted = ids.filter((id) => !host.isFrozen(id) && space.byId.get(id)?.settings[TYPE] !== DYNAMIC);
    for (const [id, terrain] of terrains)
      if (!terrain.shape.alive || !wanted.includes(id) || terrain.parent !== this.parentOf(id))
        this.drop(id, terrain);
    for (const id of wanted) this.follow(id);
    if (space.active) for (const [id, terrain] of terrains) this.cover(id, terrain);
  }

  /** Ends the contacts of the terrains that have gone since the step, whose ids others may have by now. */
  dropRemoved(): void {
    const { patches, touches } = this.context.space;
    for (const [id, { shape }] of patches.terrains) if (!shape.alive) touches.drop(new Set([id]));
  }

  private parentOf(id: number): number {
    const record = this.context.space.byId.get(id);
    return record?.settings[TYPE] === KINEMATIC ? record.handle : NONE;
  }

  /** Those of its `Body`, or else what a static one would have. */
  private settingsOf(shape: Shape): readonly number[] {
    const record = this.context.space.byId.get(shape.id);
    if (record) return record.settings;
    const { layer, mask } = shape.get(Collider);
    return Object.assign(new Array<number>(MASK + 1).fill(0), {
      [TYPE]: STATIC,
      [FRICTION]: Body.fields.friction.default,
      [RESTITUTION]: shape.has(Solid) ? Math.min(Math.max(shape.get(Solid).restitution || 0, 0), 1) : 0,
      [LAYER]: layer,
      [MASK]: mask,
    });
  }

  /** Takes in what the game has done to a terrain. */
  private follow(id: number): void {
    const { space, drive, game } = this.context;
    const shape = game.entity<Shape>(id);
    const pose = { x: 0, y: 0, angle: 0 };
    drive.read(id, pose);
    const terrain = space.patches.terrains.get(id);
    if (!(Math.abs(pose.x) <= FARTHEST && Math.abs(pose.y) <= FARTHEST && Number.isFinite(pose.angle)))
      return terrain && this.drop(id, terrain);
    const settings = this.settingsOf(shape);
    if (!terrain) {
      const [parent, frame] = [this.parentOf(id), new Frame(pose)];
      space.patches.terrains.set(id, { shape, parent, frame, settings, patches: new Map(), checked: false });
      return void space.edit();
    }
    const old = terrain.frame.pose;
    const moved = pose.x !== old.x || pose.y !== old.y || pose.angle !== old.angle;
    const changed = settings.some((value, i) => value !== terrain.settings[i]);
    if (changed && settings[SENSOR] !== terrain.settings[SENSOR]) terrain.checked = false;
    if (moved) terrain.frame = new Frame(pose);
    terrain.settings = settings;
    if (moved) space.edit();
    if (changed) this.wake(terrain, (key) => terrain.patches.has(key));
    for (const { slabs } of moved || changed ? terrain.patches.values() : [])
      for (const slab of slabs) {
        if (changed) this.configure(terrain, slab);
        if (moved && terrain.parent === NONE) this.place(terrain, slab);
      }
    if (drive.reshaped(id) || !terrain.checked) this.check(id, terrain);
  }

  /** Makes anew the patches whose pieces have changed, and wakes what is near them. */
  private check(id: number, terrain: Terrain): void {
    const changed = new Set<number>();
    for (const [key, patch] of terrain.patches) {
      if (this.read(id, terrain, patch.column, patch.row).form === patch.form) continue;
      this.release(terrain, patch);
      terrain.patches.set(key, this.build(id, terrain, patch.column, patch.row));
      changed.add(key);
    }
    terrain.checked = true;
    if (changed.size > 0) this.wake(terrain, (key) => changed.has(key));
  }

  /** Wakes the bodies that are in some cells. */
  private wake(terrain: Terrain, isChanged: (key: number) => boolean): void {
    const { space } = this.context;
    const world = space.edit();
    for (const record of space.records)
      if (record?.asleep)
        this.eachCell(this.rangeOf(record, terrain, 1), (key) => {
          if (isChanged(key)) world.getRigidBody(record.handle).wakeUp();
        });
  }

  /** A sleeping body keeps its patches, since another may wake it in the middle of a step. */
  private cover(id: number, terrain: Terrain): void {
    const { space, game } = this.context;
    const { patches } = terrain;
    const needed = space.steps % SWEEP === 0 ? new Set<number>() : undefined;
    const need = (key: number, column: number, row: number): void => {
      if (!patches.has(key)) patches.set(key, this.build(id, terrain, column, row));
      needed?.add(key);
    };
    const travel = Math.min(TOP_SPEED * game.dt, LONGEST_REACH);
    let last: Box = [0, 0, -1, -1];
    for (const record of space.records) {
      if (!record?.bulk || (record.settings[TYPE] === STATIC && record.settings[SENSOR] === 0)) continue;
      const range = this.rangeOf(record, terrain, travel);
      if (range[0] === last[0] && range[1] === last[1] && range[2] === last[2] && range[3] === last[3])
        continue;
      this.eachCell((last = range), need);
    }
    if (!needed) return;
    for (const [key, patch] of patches) {
      if (needed.has(key)) continue;
      this.release(terrain, patch);
      patches.delete(key);
    }
  }

  /** The first and last columns and rows that are within `margin` of a body. */
  private rangeOf(record: BodyRecord, { frame }: Terrain, margin: number): Box {
    const { x, y } = frame.into(record);
    const reach = Math.min(record.bulk?.reach ?? 0, LONGEST_REACH) + margin;
    return [
      Math.floor((x - reach) / CELL),
      Math.floor((y - reach) / CELL),
      Math.floor((x + reach) / CELL),
      Math.floor((y + reach) / CELL),
    ];
  }

  private eachCell(range: Box, visit: (key: number, column: number, row: number) => void): void {
    for (let row = range[1]; row <= range[3]; row++)
      for (let column = range[0]; column <= range[2]; column++) visit(row * SPAN + column, column, row);
  }

  private read(id: number, { settings }: Terrain, column: number, row: number) {
    const [x, y, side] = [column * CELL - OVERLAP, row * CELL - OVERLAP, CELL + 2 * OVERLAP];
    const given = this.context.drive.piecesWithin(id, { x, y, width: side, height: side });
    const sides = edgesOf(cornersOf([x, y, x + side, y + side]));
    const cut = ({ points, radius }: Piece): Piece => ({
      points: sides.reduce((rest, edge) => clip(rest, edge), oriented(points)),
      radius,
    });
    const [walls, ledges] = [given.walls, given.ledges].map((pieces) => pieces.map(cut).filter(isUsable));
    return { walls, ledges, form: formOf([...walls, { points: [settings[SENSOR]], radius: 0 }, ...ledges]) };
  }

  private build(id: number, terrain: Terrain, column: number, row: number): Patch {
    const { space, rapier } = this.context;
    const { walls, ledges, form } = this.read(id, terrain, column, row);
    const slabs: Slab[] = [];
    for (const pieces of [walls, ...ledges.map((piece) => [piece])]) {
      const part = toShape(rapier, pieces, terrain.settings[SENSOR] === 0);
      const ledge = pieces === walls ? undefined : edgesOf(pieces[0].points);
      if (!part || ledge?.length === 0) continue;
      const world = space.edit();
      const { shape, ...place } = part;
      const description = new rapier.ColliderDesc(shape)
        .setTranslation(place.x, place.y)
        .setRotation(place.turn);
      const parent = terrain.parent === NONE ? undefined : world.getRigidBody(terrain.parent);
      const { handle } = world.createCollider(description, parent);
      const slab = { handle, id, cell: cellOf(column, row), place, ledge };
      space.touches.own(handle, id);
      space.patches.slabs.set(slotOf(handle), slab);
      this.configure(terrain, slab);
      if (!parent) this.place(terrain, slab);
      slabs.push(slab);
    }
    return { column, row, form, slabs };
  }

  private configure({ settings }: Terrain, { handle }: Slab): void {
    const { space, rapier } = this.context;
    const { FILTER_CONTACT_PAIRS, FILTER_INTERSECTION_PAIRS } = rapier.ActiveHooks;
    configureCollider(rapier, space.edit(), handle, settings);
    space
      .edit()
      .getCollider(handle)
      .setActiveHooks(FILTER_CONTACT_PAIRS | FILTER_INTERSECTION_PAIRS);
  }

  private place({ frame }: Terrain, { handle, place }: Slab): void {
    const collider = this.context.space.edit().getCollider(handle);
    collider.setTranslation(frame.outOf(place));
    collider.setRotation(toRotation(frame.pose.angle) + place.turn);
  }

  private release({ parent }: Terrain, { slabs }: Patch): void {
    const { space } = this.context;
    // A body that has been removed has taken its colliders with it.
    const isGone = parent !== NONE && space.records[slotOf(parent)]?.handle !== parent;
    for (const { handle } of slabs) {
      space.patches.slabs.delete(slotOf(handle));
      if (isGone) continue;
      space.touches.disown(handle);
      space.edit().removeCollider(space.edit().getCollider(handle), false);
    }
  }

  private drop(id: number, terrain: Terrain): void {
    for (const patch of terrain.patches.values()) this.release(terrain, patch);
    this.context.space.patches.terrains.delete(id);
  }
}
