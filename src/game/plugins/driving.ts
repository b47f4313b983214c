import { Solid, Walker } from '../../components/collision.js';
import { TURNED } from '../../components/shape-changes.js';
import { GROUP, PEN, ROOT } from '../../components/shape.js';
import type { Columns, Component, Fields } from '../../ecs/component.js';
import type { Store } from '../../ecs/store.js';
import { fail } from '../../errors/error.js';
import type { Bounds } from '../../math/types.js';
import type { Shape } from '../../shapes/shape.js';
import type { Stage } from '../../shapes/stage.js';
import { Forms, mirrorOf, worldAngleOf } from '../../spatial/forms.js';
import { intoParent, locate, Scratch } from '../../spatial/matrix.js';
import { JoinedContacts } from '../../systems/collision/joined-contacts.js';
import { DriveEdits } from './drive-edits.js';
import type { Drive, Driver, Piece, Pose } from './drive.js';
import type { Sockets } from './support.js';

/** Hands the shapes that have a component over to a plugin. */
export class Driving implements Drive {
  private readonly stage: Stage;
  private readonly store: Store;
  private readonly forms: Forms;
  private readonly edits: DriveEdits;
  private readonly point = new Scratch();

  constructor({ game, stage, engine }: Sockets, component: Component, driver: Driver) {
    const { world, data } = (this.stage = stage);
    const store = (this.store = world.store(component, 'host.drive'));
    const other = data.extensions.driven?.store.component.name;
    if (other)
      fail('invalid-state', 'host.drive', `another plugin drives ${other} already. Keep one of them.`);
    this.forms = new Forms(data, stage.placements);
    this.edits = new DriveEdits(data);
    this.edits.watch(store);
    store.onRelease.push((id) => this.forms.forget(id));
    const contacts = new JoinedContacts(game.contacts, driver);
    const forget = (): void => contacts.forget();
    data.extensions.driven = {
      store,
      teleported: (id) => driver.teleported(id),
      metSolid: (id) => driver.metSolid?.(id),
      forgetContacts: () => {
        driver.prune?.();
        forget();
      },
    };
    world.onRestore.push(forget);
    world.scopes.onShift(forget);
    Object.assign(game, { contacts });
    engine.contactEvents.contacts = contacts;

    store.beforeAdd = (call, id) => this.admit(call, id);
    for (const arcade of [Solid, Walker] as Component[])
      world.store(arcade).beforeAdd = (call, id) => store.has(id) && this.refuseBoth(call, id, arcade.name);
    // Its contacts change hands.
    store.onChange.push((id) => stage.bodies.touch(id));
  }

  columns<F extends Fields>(component: Component<F>): Columns<F> {
    const store = this.stage.world.store(component, 'drive.columns');
    this.edits.watch(store as Store);
    return store.columns;
  }

  takeEdited(): number[] | undefined {
    return this.edits.take(this.forms.dependent);
  }

  read(id: number, pose: Pose): void {
    const { data } = this.stage;
    const { x, y, angle } = data.transform;
    pose.x = x[id];
    pose.y = y[id];
    pose.angle = angle[id];
    if (data.shape.parent[id] === ROOT) return;
    locate(data, id, pose);
    pose.angle = worldAngleOf(data, id);
  }

  write(id: number, pose: Pose): void {
    const { data, placements } = this.stage;
    const { x, y, angle } = data.transform;
    const nested = data.shape.parent[id] !== ROOT;
    const turned = nested ? this.angleIn(data.shape.parent[id], pose.angle) : pose.angle;
    const place = nested ? this.point.set(pose.x, pose.y) : pose;
    if (nested) intoParent(data, id, place);
    x[id] = place.x;
    y[id] = place.y;
    if (turned !== angle[id]) data.changes.restyled[id] |= TURNED;
    angle[id] = turned;
    placements.moved.add(id);
    this.edits.excuseLast();
  }

  piecesOf(id: number): Piece[] {
    return this.forms.of(id);
  }

  reshaped(id: number): boolean {
    return this.forms.changed(id);
  }

  isPart(id: number): boolean {
    const { parent } = this.stage.data.shape;
    for (let at = parent[id]; at !== ROOT; at = parent[at]) if (this.store.has(at)) return true;
    return false;
  }

  terrains(): number[] {
    const { data, bodies, world } = this.stage;
    const { windows, solids } = bodies;
    const ids: number[] = [];
    if (!windows) return ids;
    for (const { store, skin } of data.extensions.skins)
      for (const id of skin.outlinesWithin ? world.idsWith(store.component) : []) {
        if (!(solids.has(id) || this.store.has(id)) || data.skinOf(id) !== skin) continue;
        if (windows.has(id) && !this.isPart(id)) ids.push(id);
      }
    return ids.sort((a, b) => a - b);
  }

  piecesWithin(id: number, box: Bounds): { walls: Piece[]; ledges: Piece[] } {
    const walls = this.forms.within(id, box, 'outlinesWithin');
    const ledges = this.forms.within(id, box, 'ledgesWithin');
    return this.stage.bodies.isLedge(id) ? { walls: [], ledges: [...walls, ...ledges] } : { walls, ledges };
  }

  /** An angle in the world, in a group's coordinates. */
  private angleIn(group: number, angle: number): number {
    const { shape, transform } = this.stage.data;
    if (group === ROOT) return angle;
    return (
      (this.angleIn(shape.parent[group], angle) - transform.angle[group]) * mirrorOf(this.stage.data, group)
    );
  }

  private admit(call: string, id: number): void {
    const { data, bodies } = this.stage;
    const { name } = this.store.component;
    const kind = data.shape.kind[id];
    if (kind === 0)
      fail(
        'invalid-value',
        call,
        `entity ${id} is not a shape, and only a shape can have a ${name}. For a part of a mesh, give one to a polygon of its outline.`,
      );
    if (kind === PEN)
      fail(
        'invalid-value',
        call,
        `a pen collides as nothing, so it cannot have a ${name}. Use a polygon or a line.`,
      );
    // A terrain's outlines serve both kinds of mover.
    if (data.skinOf(id)?.outlinesWithin) return;
    if (bodies.solids.has(id)) this.refuseBoth(call, id, 'Solid');
    if (kind === GROUP || data.skinOf(id)?.outlines) return;
    const { width, height } = data.shape;
    const { scaleX, scaleY } = data.transform;
    const mayBeThin = ['line', 'arc', 'polygon'].includes(this.stage.handle<Shape>(id).type);
    const isFlat = !mayBeThin && [width, height, scaleX, scaleY].some((column) => column[id] === 0);
    if (isFlat || !this.piecesOf(id).some(({ points, radius }) => radius > 0 || points.length > 2))
      fail(
        'invalid-value',
        call,
        `${this.stage.handle(id)} has no size to make a ${name} of. Give it one first.`,
      );
  }

  private refuseBoth(call: string, id: number, arcade: string): void {
    if (this.stage.data.skinOf(id)?.outlinesWithin) return;
    const { name } = this.store.component;
    fail(
      'invalid-state',
      call,
      `${this.stage.handle(id)} cannot be both a ${name} and a ${arcade}, since each would move it. Take the one away with \`without\` first.`,
    );
  }
}
