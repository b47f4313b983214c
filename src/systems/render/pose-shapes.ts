import type { ShapeData } from '../../components/shape-data.js';
import type { BetweenTicks } from './between-ticks.js';
import type { ItemMaker } from './item-maker.js';
import {
  BLEND,
  FAR,
  HIDDEN,
  HOLDS,
  LAGS,
  LOOK_SIZE,
  OFFSET_X,
  OFFSET_Y,
  REDRAWN,
  SPECIAL,
  STAMP,
  UNUSUAL,
} from './looks.js';
import type { Looks } from './looks.js';
import { CONTEXT, OPACITY, PLACE_SIZE } from './placer.js';
import type { Placer } from './placer.js';
import { NEEDS_ITEMS, NEEDS_SETTING, PoseLoop } from './pose-loop.js';
import { SLACK } from './run.js';
import type { Run } from './run.js';
import type { SheetWriter } from './sheet-writer.js';
import { CLIP_STEP } from './sheet.js';
import { slide, takeTurns } from './slide.js';

/** Room for a smooth edge, in stage units. */
const FRINGE = 1;

/** Gives each shape of a run its pose, and has its items made only if those that it has will not do. */
export class ShapePoser {
  private readonly loop: PoseLoop;
  private readonly place = new Float64Array(PLACE_SIZE);

  constructor(
    private readonly data: ShapeData,
    private readonly looks: Looks,
    private readonly placer: Placer,
    private readonly last: BetweenTicks,
    private readonly writer: SheetWriter,
    private readonly maker: ItemMaker,
    /** Shapes this near the stage are kept, so that the camera can move a little before they are posed again. */
    private readonly margin: number,
  ) {
    this.loop = new PoseLoop(data, looks, last, writer);
  }

  /** Unless it is to be `exact`, items may be stretched. */
  pose(run: Run, exact: boolean): void {
    const { ids, count } = run;
    const turned = this.data.transforms.exposed && takeTurns(this.data, run);
    const restyled = this.looks.updateAll(ids, count) || turned;
    if (restyled) run.restyledAt = this.last.ticks;
    if (restyled || !run.slides || (exact && run.rough) || !this.slide(run)) this.poseFully(run, exact);
  }

  /** Returns false if the run's group has done more than move, or many of its shapes are out of view. */
  private slide(run: Run): boolean {
    const { setting } = this.loop;
    const id = run.ids[0];
    if (!this.enter(run, id, this.looks.manners[id]) || this.writer.context !== run.sheets[0].contexts[0])
      return false;
    for (let k = 0; k <= OPACITY; k++)
      if (setting[k] !== run.slidesUnder[k] && k !== 4 && k !== 5) return false;
    return slide(this.data, this.last, run, setting) < run.count / 4;
  }

  private poseFully(run: Run, exact: boolean): void {
    const { loop, looks, writer, last } = this;
    const { ids, count, checksum } = run;
    let settings = 0;
    writer.begin(run);
    loop.exact = exact;
    loop.remade = run.checksum = run.most = 0;
    run.least = Infinity;
    run.rough = run.slides = false;
    // The shape whose particles, and the like, were drawn last.
    let redrawn = 0;
    for (let i = 0; i < count;) {
      const id = ids[i];
      const manner = looks.manners[id];
      let shows = (manner & HIDDEN) === 0 && this.enter(run, id, manner);
      if (shows && (manner & SPECIAL) !== 0 && redrawn !== id) {
        run.stale = this.maker.redraw((redrawn = id), manner, this.margin) || run.stale;
        run.culled = true;
        // What was drawn may be kept, and then be stretched by the camera.
        run.least = Math.min(run.least, 1);
        run.most = Math.max(run.most, 1);
      }
      // A group that has lost its particles stays in the layout for one more frame.
      shows &&= (manner & (REDRAWN | HOLDS)) === 0;
      settings += shows && (manner & (SPECIAL | LAGS | FAR)) === 0 ? 1 : 2;
      if (!shows) i++;
      else {
        // Some manners have a setting for each shape.
        const end = (manner & (SPECIAL | LAGS | FAR)) !== 0 ? i + 1 : count;
        while ((i = loop.pose(run, i, end)) < end && loop.need !== NEEDS_SETTING)
          if (!this.supply(ids[i])) break;
      }
    }
    if (Math.abs(checksum - run.checksum) > SLACK * 10) run.stretchedAt = last.ticks;
    const whole = settings === 1 && writer.isDense(count);
    writer.end();
    // A shape that has turned in the last tick is at another angle in each frame of it.
    run.slides = whole && (run.restyledAt < last.ticks || !last.remembered);
    for (let k = 0; k <= OPACITY; k++) run.slidesUnder[k] = loop.setting[k];
  }

  /** Gives the loop and the writer a shape's setting, and returns whether its groups show. */
  private enter(run: Run, id: number, manner: number): boolean {
    const { placer, loop } = this;
    const { places } = placer;
    const { setting } = loop;
    const group = (loop.group = this.data.shape.parent[id] | 0);
    const at = placer.groupAt(group);
    if (placer.followsCamera[group] !== 0 || (manner & LAGS) !== 0) run.followsCamera = true;
    if (places[at + OPACITY] === 0) return false;
    for (let k = 0; k <= OPACITY; k++) setting[k] = places[at + k];
    const outer = places[at + CONTEXT] | 0;
    const { x, y, width, height } = placer.viewOf(outer);
    const margin = outer < CLIP_STEP ? this.margin + FRINGE : FRINGE;
    setting[7] = x + width / 2;
    setting[8] = y + height / 2;
    setting[9] = width / 2 + margin;
    setting[10] = height / 2 + margin;
    loop.manner = manner & UNUSUAL;
    this.writer.context = (manner & BLEND) === 0 ? outer : (outer & -CLIP_STEP) + (manner & BLEND);
    if ((manner & LAGS) !== 0) {
      placer.lag(id);
      setting[4] += placer.shift.x;
      setting[5] += placer.shift.y;
    }
    if ((manner & FAR) !== 0) this.reachFar(id, manner);
    return true;
  }

  /** Makes up for what single precision has lost of a shape's offset, and for a reach that its look cannot hold. */
  private reachFar(id: number, manner: number): void {
    const { place: m } = this;
    const { setting } = this.loop;
    const { floats } = this.looks;
    const { left, top, width, height, pivotX, pivotY } = this.data.shape;
    const x = left[id] + width[id] / 2 - pivotX[id] - floats[id * LOOK_SIZE + OFFSET_X];
    const y = top[id] + height[id] / 2 - pivotY[id] - floats[id * LOOK_SIZE + OFFSET_Y];
    this.placer.locate(id, m, 0);
    setting[4] += m[0] * x + m[2] * y;
    setting[5] += m[1] * x + m[3] * y;
    if ((manner & STAMP) === 0) setting[9] = setting[10] = Infinity;
  }

  /** Finds or makes the slot that the loop has stopped for. Returns whether the setting still holds. */
  private supply(id: number): boolean {
    const { loop, writer } = this;
    const { manners, tags } = this.looks;
    const manner = manners[id];
    if ((manner & STAMP) !== 0) writer.findStamp();
    else if (loop.need === NEEDS_ITEMS || !writer.find(tags[id]))
      this.maker.keep((loop.remade = id), loop.opaque);
    return (manners[id] & UNUSUAL) === (manner & UNUSUAL);
  }
}
