// A stamp's cut is two words that say how the shader draws it: its mode and the place of its frame in a texture.
import type { ImageInfo } from '../../components/shape.js';
import { grown } from '../../ecs/grow.js';
import { AXES, FRAMES, POSE_CODE, POSE_SIZE, RECT_STAMP, SHEET_SLOTS } from '../../systems/render/sheet.js';
import type { Sheet } from '../../systems/render/sheet.js';
import { isCrisp, locateFrame } from '../raster.js';
import type { Atlas, ImageSlot } from './atlas.js';
import type { Texture } from './batch.js';
import { CRISP, DISC, PICTURE, ROUND, SQUARE, STAMP, UPRIGHT_PICTURE } from './modes.js';

const MODE_SHIFT = 28;

/** The cuts of one sheet. */
export class SheetCuts {
  readonly words = new Int32Array(SHEET_SLOTS * 2);
  /** The modes that they use, as a mask. */
  modes = 0;
  hasImages = false;
  /** The slots at which the texture or the context changes, each with the texture from there on. */
  starts: number[] = [];
  textures: (Texture | undefined)[] = [];
  /** Grows whenever the textures of its stamps change. */
  version = 0;
}

/**
 * One level of an image, and the scales that are known to be drawn from it. The choice of a level rises with the scale
 * across, the scale down and the greater of the two, so any between known ones gets the same, and is spared the search.
 */
class Level {
  /** By frame. 0 is not yet known. */
  cuts = new Int32Array(2);
  /** The least and the most of each of those three, squared. */
  private readonly known = Float64Array.of(Infinity, 0, Infinity, 0, Infinity, 0);
  /** From the squares of a stamp's half sides in pixels to those of its scales. */
  private readonly perWidth: number;
  private readonly perHeight: number;

  constructor(
    readonly slot: ImageSlot,
    readonly mode: number,
    { frameWidth, frameHeight }: ImageInfo,
  ) {
    this.perWidth = 4 / (frameWidth * frameWidth);
    this.perHeight = 4 / (frameHeight * frameHeight);
  }

  serves(width: number, height: number): boolean {
    const { known } = this;
    const across = width * this.perWidth;
    const down = height * this.perHeight;
    const most = across > down ? across : down;
    return (
      across >= known[0] &&
      across <= known[1] &&
      down >= known[2] &&
      down <= known[3] &&
      most >= known[4] &&
      most <= known[5]
    );
  }

  learn(width: number, height: number): void {
    const { known } = this;
    const across = width * this.perWidth;
    const down = height * this.perHeight;
    [across, down, Math.max(across, down)].forEach((scale, i) => {
      known[i * 2] = Math.min(known[i * 2], scale);
      known[i * 2 + 1] = Math.max(known[i * 2 + 1], scale);
    });
  }
}

/** Finds the cuts of stamps. */
export class Cutter {
  images: readonly ImageInfo[] = [];
  /** By image: the levels that have been used. */
  private levels: (Level[] | undefined)[] = [];
  private generation = -1;
  private readonly area = new Float32Array(4);
  private readonly size = new Float64Array(2);

  constructor(readonly atlas: Atlas) {}

  /** Returns whether any word has changed. `pixels` is how many there are to a unit of the poses. */
  cut(sheet: Sheet, cuts: SheetCuts, pixels: number): boolean {
    const { atlas } = this;
    const { generation } = atlas;
    const changed = this.fill(sheet, cuts, pixels);
    if (atlas.generation === generation) return changed;
    // An image found the page full. It must not happen again, or the others would be lost once more.
    atlas.mayClear = false;
    this.fill(sheet, cuts, pixels);
    return (atlas.mayClear = true);
  }

  private fill({ tags, poses, words, count }: Sheet, cuts: SheetCuts, pixels: number): boolean {
    if (this.generation !== this.atlas.generation) this.levels = [];
    this.generation = this.atlas.generation;
    const out = cuts.words;
    const starts: number[] = [];
    const textures: (Texture | undefined)[] = [];
    const scale = pixels * pixels;
    let texture: Texture | undefined;
    let level: Level | undefined;
    let image = -1, lastTag = 0, modes = 0, changed = 0; // prettier-ignore
    for (let slot = 0; slot < count; slot++) {
      if (tags[slot] >= 0) continue;
      const at = slot * POSE_SIZE;
      const code = words[at + POSE_CODE];
      const a = poses[AXES + at], b = poses[AXES + at + 1], c = poses[AXES + at + 2], d = poses[AXES + at + 3]; // prettier-ignore
      if (tags[slot] !== lastTag) {
        lastTag = tags[slot];
        starts.push(slot);
        textures.push(texture);
      }
      if (a === 0 && b === 0) continue;
      let first =
        (code === RECT_STAMP ? SQUARE : (a === d && b === -c) || (a === -d && b === c) ? DISC : ROUND) <<
        MODE_SHIFT;
      let second = 0;
      if (code >= FRAMES) {
        const across = (a * a + b * b) * scale;
        const down = (c * c + d * d) * scale;
        if (level === undefined || image !== (code >> 16) - 1 || !level.serves(across, down)) {
          this.size[0] = across;
          this.size[1] = down;
          level = this.levelOf((image = (code >> 16) - 1));
          if (level.slot.texture !== texture) {
            if (texture !== undefined && starts[starts.length - 1] !== slot) starts.push(slot);
            textures[starts.length - 1] = texture = level.slot.texture;
          }
        }
        const frame = (code & (FRAMES - 1)) * 2;
        if (frame >= level.cuts.length || level.cuts[frame] === 0) this.locate(level, image, frame);
        first = level.cuts[frame];
        second = level.cuts[frame + 1];
      }
      modes |= 1 << (first >>> MODE_SHIFT);
      changed |= (out[slot * 2] ^ first) | (out[slot * 2 + 1] ^ second);
      out[slot * 2] = first;
      out[slot * 2 + 1] = second;
    }
    cuts.hasImages = texture !== undefined;
    cuts.modes =
      modes | (starts.length > 0 ? 1 << STAMP : 0) | (modes & (1 << PICTURE) ? 1 << UPRIGHT_PICTURE : 0);
    if (
      starts.length !== cuts.starts.length ||
      starts.some((start, i) => start !== cuts.starts[i] || textures[i] !== cuts.textures[i])
    )
      Object.assign(cuts, { starts, textures, version: cuts.version + 1 });
    return changed !== 0;
  }

  /** The level of an image for a stamp of `size`. */
  private levelOf(image: number): Level {
    const { size } = this;
    const levels = (this.levels[image] ??= []);
    for (let i = 0; i < levels.length; i++) if (levels[i].serves(size[0], size[1])) return levels[i];
    const info = this.images[image];
    const across = (2 * Math.sqrt(size[0])) / info.frameWidth;
    const down = (2 * Math.sqrt(size[1])) / info.frameHeight;
    const slot = this.atlas.image(image, info, across, down);
    const mode = isCrisp(info, across, down) ? CRISP : PICTURE;
    let level = levels.find((each) => each.slot === slot && each.mode === mode);
    if (!level) levels.push((level = new Level(slot, mode, info)));
    level.learn(size[0], size[1]);
    return level;
  }

  private locate(level: Level, image: number, at: number): void {
    const { area } = this;
    const { slot, mode } = level;
    locateFrame(this.images[image], at / 2, slot, area, 0);
    level.cuts = grown(level.cuts, at + 2);
    level.cuts[at] = (area[0] + slot.x) | ((area[1] + slot.y) << 14) | (mode << MODE_SHIFT);
    level.cuts[at + 1] = area[2] | (area[3] << 16);
  }
}
