// While a tag holds a frame, the shape `play`s that one frame for just as many ticks. So `shape.playing` is true, and
// whatever ends or replaces that run (`stop`, `play`, setting `frame` or `source`) is noticed, and ends the tag.
import { defineComponent } from 'escapement';
import type { Game, ImageShape, PluginHost } from 'escapement';
import type { PackedFrame, SpriteSource } from './pack.js';
import { EPSILON } from './timeline.js';

/** On each sprite: which it is, the frame that it was last given, and whether its anchor follows the frames' pivots. */
export const SpriteFrame = defineComponent('SpriteFrame', { sprite: 'u32', frame: 'u32', pivots: 'bool' });

/** On a sprite that plays a tag. `time` is in the tag's milliseconds; `wait` is the ticks left of a frame, or 0 at the end. */
export const SpriteTag = defineComponent('SpriteTag', {
  tag: 'u32',
  time: { type: 'f64', min: 0 },
  speed: { type: 'f64', default: 1, min: 0 },
  loop: 'bool',
  wait: 'u32',
});

/** A frame that lasts longer, as at a speed of 0, is held again. */
const MAX_WAIT = 1 << 20;

export const shows = (shape: ImageShape, { source, frame }: PackedFrame): boolean =>
  shape.frame === frame && shape.source === source;

/** Changes the frames of a game's sprites. */
export class Player {
  private readonly shown;
  private readonly played;

  constructor(
    private readonly game: Game,
    host: PluginHost,
    private readonly sprites: readonly SpriteSource[],
  ) {
    const { world } = game;
    this.shown = world.columns(SpriteFrame);
    this.played = world.columns(SpriteTag);
    const { time, speed, wait } = this.played;
    const query = world.query(SpriteFrame, SpriteTag);
    const each = (visit: (id: number) => void) => (): void => {
      for (const id of query.ids) if (wait[id] > 0 && !host.isFrozen(id)) visit(id);
    };
    const check = each((id) => {
      if (!this.hasTag(game.entity(id))) world.remove(id, SpriteTag);
    });
    const advance = each((id) => {
      time[id] += game.dt * 1000 * speed[id];
      if (--wait[id] > 0) return;
      const shape = game.entity<ImageShape>(id);
      if (shape.playing || !shows(shape, this.frameOf(id))) world.remove(id, SpriteTag);
      else this.hold(shape);
    });
    // The engine's runs end in `engine:effects`. One that is gone before it was stopped, and one left after it is another.
    game.system('tiles:sprite-stops', check, { after: 'collision', before: 'engine:effects' });
    game.system('tiles:sprites', advance, { after: 'engine:effects', before: 'engine:scenes' });
  }

  /** Whether a tag is playing, or has ended, with nothing else shown since. */
  hasTag(shape: ImageShape): boolean {
    const { id } = shape;
    return (
      shape.has(SpriteTag) && shape.playing === this.played.wait[id] > 0 && shows(shape, this.frameOf(id))
    );
  }

  play(shape: ImageShape, tag: number, speed: number, loop: boolean): void {
    const { played } = this;
    const { id } = shape;
    const goesOn = this.hasTag(shape) && played.tag[id] === tag && played.wait[id] > 0;
    if (goesOn && played.speed[id] === speed && played.loop[id] === Number(loop)) return;
    this.hold(shape.with(SpriteTag, { tag, speed, loop, time: goesOn ? played.time[id] : 0 }));
  }

  /** Shows a frame, at the scale at which the last was shown. */
  show(shape: ImageShape, index: number): void {
    const { id } = shape;
    const { sprite, frame, pivots } = this.shown;
    const [last, next] = [this.frameOf(id), this.sprites[sprite[id]].frames[index]];
    frame[id] = index;
    shape.source = next.source;
    shape.frame = next.frame;
    if (next.width !== last.width) shape.width = (shape.width / last.width) * next.width;
    if (next.height !== last.height) shape.height = (shape.height / last.height) * next.height;
    if (pivots[id] === 0) return;
    const isAt = (pivot: PackedFrame['pivot']): boolean =>
      shape.anchor?.[0] === pivot?.[0] && shape.anchor?.[1] === pivot?.[1];
    if (!isAt(last.pivot)) pivots[id] = 0;
    else if (!isAt(next.pivot)) shape.anchor = next.pivot;
  }

  private frameOf(id: number): PackedFrame {
    return this.sprites[this.shown.sprite[id]].frames[this.shown.frame[id]];
  }

  /** Shows the frame that is due, until the next one is. */
  private hold(shape: ImageShape): void {
    const { id } = shape;
    const { dt } = this.game;
    const { tag, time, speed, loop, wait } = this.played;
    const timeline = this.sprites[this.shown.sprite[id]].tags[tag[id]];
    if (loop[id] === 0 && time[id] + EPSILON >= timeline.length) {
      wait[id] = 0;
      return this.show(shape, timeline.last);
    }
    // So that a loop that is told to end finishes its round.
    if (loop[id] === 1) time[id] = Math.max(((time[id] + EPSILON) % timeline.period) - EPSILON, 0);
    const [frame, left] = timeline.at(time[id]);
    wait[id] = Math.min(Math.ceil(left / (dt * 1000 * Math.abs(speed[id]))), MAX_WAIT);
    this.show(shape, frame);
    shape.play([shape.frame], { fps: 1 / (dt * (wait[id] - 0.5)), loop: false });
  }
}
