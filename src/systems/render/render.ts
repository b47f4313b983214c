import { Emitter } from '../../components/emitter.js';
import { LOG_SIZE, REFORMED } from '../../components/shape-changes.js';
import type { ShapeData } from '../../components/shape-data.js';
import { GROUP } from '../../components/shape.js';
import type { Schedule } from '../../loop/schedule.js';
import type { Tree } from '../../spatial/tree.js';
import type { Camera } from '../camera.js';
import { BetweenTicks } from './between-ticks.js';
import { DrawOrder } from './draw-order.js';
import { ItemMaker } from './item-maker.js';
import { Layout } from './layout.js';
import { ALONE, Looks } from './looks.js';
import type { Picture } from './picture.js';
import { Placer } from './placer.js';
import { ShapePoser } from './pose-shapes.js';
import type { Run } from './run.js';
import { SheetWriter } from './sheet-writer.js';
import { Viewpoints } from './viewpoints.js';

/** How far outside the stage shapes are kept, as a share of its longer side. */
const MARGIN = 1 / 12;
/** Stretched items are made again after so many ticks in which they have not changed. */
const CALM_TICKS = 3;

/**
 * Turns the world into a picture, part of the way from the tick before to the last, and does only what has changed
 * since the last picture. It only reads the simulation, and a game that has no `Render` does none of this work.
 */
export class Render {
  readonly picture: Picture;
  /** On where ticks are run again in passing, as in a rollback, so that frames go on between the last two. */
  blendsReruns = false;
  private readonly last: BetweenTicks;
  private readonly viewpoints: Viewpoints;
  private readonly order: DrawOrder;
  private readonly looks: Looks;
  private readonly layout: Layout;
  private readonly placer: Placer;
  private readonly writer = new SheetWriter();
  private readonly maker: ItemMaker;
  private readonly poser: ShapePoser;
  private readonly margin: number;
  /** The count of changes as of the last picture, or −1 if anything may have changed. */
  private seen = -1;
  /** What the layout was made from: the number of levels, and then the z of each layer that shows. */
  private readonly laidOut: (number | undefined)[] = [];
  /** The version of the emitters' membership, likewise. */
  private emitters = -1;

  constructor(
    private readonly data: ShapeData,
    tree: Tree,
    camera: Camera,
    schedule: Schedule,
    { width, height, background }: { width: number; height: number; background: number },
  ) {
    this.picture = {
      width,
      height,
      background,
      images: data.images,
      version: 0,
      sheets: [],
      clips: new Map(),
    };
    this.margin = Math.max(width, height) * MARGIN;
    const last = (this.last = new BetweenTicks(data, camera));
    const looks = (this.looks = new Looks(data, last));
    const placer = (this.placer = new Placer(data, last, this.picture.clips, { x: 0, y: 0, width, height }));
    this.viewpoints = new Viewpoints(last, width, height);
    this.order = new DrawOrder(data, tree);
    this.layout = new Layout(data, tree, this.order, looks);
    this.maker = new ItemMaker(data, looks, placer, last, this.writer, schedule.tickRate);
    this.poser = new ShapePoser(data, looks, placer, last, this.writer, this.maker, this.margin);
    schedule.onTickStart.push(() =>
      schedule.rerunning && !this.blendsReruns ? last.forget() : last.remember(),
    );
    data.world.onRestore.push(() => {
      last.forget();
      this.seen = -1;
    });
  }

  /** The camera's map in the last picture. */
  get m(): Float64Array {
    return this.viewpoints.of(this.viewpoints.levels - 1);
  }

  /** Draws the present until the next tick, so that running on after a pause does not start with a step back. */
  settle(): void {
    this.last.remembered = false;
  }

  build(alpha: number): Picture {
    const { picture, viewpoints } = this;
    this.last.aim(alpha);
    viewpoints.update();
    this.takeChanges();
    this.placer.nextFrame();
    picture.sheets.length = 0;
    for (const run of this.layout.runs) {
      this.update(run);
      for (const sheet of run.sheets) if (sheet.count > 0) picture.sheets.push(sheet);
    }
    return picture;
  }

  /** Lays the shapes out again if their order has changed, and marks the runs in which any has. */
  private takeChanges(): void {
    const { data, layout, looks, seen } = this;
    const { changes } = data;
    const { ticks } = this.last;
    // Whoever holds the columns may write to them unseen.
    const count = seen < 0 || data.transforms.exposed ? Infinity : changes.since(seen);
    if (seen < 0) changes.restyled.fill(REFORMED, 1, data.shapes.highest + 1);
    this.seen = changes.count;
    const all = count > Math.min(LOG_SIZE, data.shapes.count / 2);
    if (this.emitters !== data.emitters.version) this.findEmittingGroups();
    const reordered = this.order.update(count > 0);
    if (this.haveLayersChanged() || reordered || looks.reclassified) {
      layout.rebuild(this.viewpoints.levels, data.extensions.shown, ticks);
      looks.reclassified = false;
      this.picture.version++;
    }
    if (all) {
      for (const run of layout.runs) {
        if (run.layer && seen >= 0) continue;
        run.stale = true;
        run.changedAt = ticks;
      }
    } else for (let n = 0; n < count; n++) layout.touch(changes.log[(seen + n) & (LOG_SIZE - 1)], ticks);
  }

  /** A group that has been given particles needs a place in the layout. */
  private findEmittingGroups(): void {
    const { emitters, world, shape, changes } = this.data;
    this.emitters = emitters.version;
    if (emitters.count === 0) return;
    for (const id of world.idsWith(Emitter))
      if (shape.kind[id] === GROUP && (changes.restyled[id] & REFORMED) !== 0) this.looks.classify(id);
  }

  private haveLayersChanged(): boolean {
    const { laidOut } = this;
    const { layers } = this.data.extensions;
    let changed = laidOut[0] !== this.viewpoints.levels;
    laidOut[0] = this.viewpoints.levels;
    for (let i = 0; i < layers.length; i++) {
      const z = layers[i].layer.empty ? undefined : layers[i].place.z;
      changed ||= z !== laidOut[i + 1];
      laidOut[i + 1] = z;
    }
    return changed;
  }

  private lookOf(id: number): number | undefined {
    return (this.looks.manners[id] & ALONE) === 0 ? undefined : this.data.skinOf(id)?.lookOf?.(id);
  }

  private update(run: Run): void {
    const { last, writer } = this;
    const { layer } = run;
    const viewpoint = this.viewpoints.of(run.level);
    const follows = run.follow(viewpoint, last.ticks, this.picture.width, this.picture.height, this.margin);
    const exact = !last.remembered || (run.isStretched && last.ticks - run.stretchedAt > CALM_TICKS);
    const look = layer ? layer.look : this.lookOf(run.ids[0]);
    const kept = follows && !run.stale && !(exact && run.isStretched) && run.look === look;
    if (!kept || run.viewChanged) this.picture.version++;
    if (kept) return;
    run.reset(viewpoint, last.ticks);
    this.placer.aim(viewpoint);
    run.look = look;
    if (layer) {
      writer.begin(run);
      this.maker.drawLayer(layer);
      writer.end();
      run.followsCamera = true;
      run.rough = run.slides = false;
      run.most = 0;
    } else this.poser.pose(run, exact);
    // A shape that moved in the last tick is somewhere else in each frame of it.
    run.stale ||= layer ? run.look === undefined : last.remembered && run.changedAt === last.ticks;
  }
}
