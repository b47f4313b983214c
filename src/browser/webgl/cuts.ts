// A stamp's cut is two words that say how the shader draws it: its mode and the place of its frame in a texture.
import type { ImageInfo } from '../../components/shape.js';
import { grown } from '../../ecs/grow.js';
import { AXES, FRAMES, POSE_CODE, POSE_SIZE, RECT_STAMP, SHEET_SLOTS } from '../../systems/render/sheet.js';
import type { Sheet } from '../../systems/render/sheet.js';
import { isCrisp, locateFrame } from '../raster.js';
import type { Atlas } from './atlas.js';
import type { Texture } from './batch.js';
import { Level, NO_LEVEL } from './level.js';
import { CRISP, DISC, PICTURE, ROUND, SQUARE, STAMP, UPRIGHT_PICTURE } from './modes.js';

const MODE_SHIFT = 28;

/** The cuts of one sheet. */
export class SheetCuts {
  readonly words = new Int32Array(SHEET_SLOTS * 2);
  /** The modes that they use, as a mask. */
  modes = 0;
  hasImages = false;
  /** The level of all its images, if they share one. */
  level: Level | undefined = undefined;
  /** The least width and height of their stamps and then the most, as half sides squared, or empty if not yet measured. */
  extremes: number[] = [];
  /** The slots at which the texture or the context changes, each with the texture from there on. */
  starts: number[] = [];
  textures: (Texture | undefined)[] = [];
  /** Grows whenever the textures of its stamps change. */
  version = 0;
}

function measure({ tags, poses, words, count }: Sheet, extremes: number[]): void {
  extremes.push(Infinity, Infinity, 0, 0);
  for (let slot = 0; slot < count; slot++) {
    const at = AXES + slot * POSE_SIZE;
    if (
      tags[slot] >= 0 ||
      words[slot * POSE_SIZE + POSE_CODE] < FRAMES ||
      (poses[at] === 0 && poses[at + 1] === 0)
    )
      continue;
    for (let i = 0, k = at; i < 2; i++, k += 2) {
      const size = poses[k] * poses[k] + poses[k + 1] * poses[k + 1];
      extremes[i] = Math.min(extremes[i], size);
      extremes[i + 2] = Math.max(extremes[i + 2], size);
    }
  }
}

/** Finds the cuts of stamps. */
export class Cutter {
  images: readonly ImageInfo[] = [];
  /** By image: the levels that have been used. */
  private levels: (Level[] | undefined)[] = [];
  private generation = -1;
  // While a sheet is cut: the square of the pixels in a unit, the modes so far, whether any word has changed,
  // and the slot whose level has just been found.
  private scale = 0.5;
  private modes = 0;
  private changed = 0;
  private served = -1;
  private readonly area = new Float32Array(4);
  /** A stamp's half sides in pixels, squared. */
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

  /** Whether cuts still serve when only the camera's zoom has changed, if that can be told without going through them. */
  serves(sheet: Sheet, cuts: SheetCuts, pixels: number): boolean {
    const { level, extremes } = cuts;
    if (!level) return false;
    if (extremes.length === 0) measure(sheet, extremes);
    return [0, 2].every((at) => {
      for (let i = 0; i < 2; i++) this.size[i] = extremes[at + i] * pixels * pixels;
      return this.levelOf(level.image) === level;
    });
  }

  private fill(sheet: Sheet, cuts: SheetCuts, pixels: number): boolean {
    if (this.generation !== this.atlas.generation) this.levels = [];
    this.generation = this.atlas.generation;
    const { tags, poses, words, count } = sheet;
    const { size } = this;
    const starts: number[] = [];
    const textures: (Texture | undefined)[] = [];
    let texture: Texture | undefined;
    let level = NO_LEVEL;
    let tag = 0;
    let shared = true;
    this.scale = pixels * pixels;
    this.modes = this.changed = 0;
    for (let slot = 0; (slot = this.copy(sheet, cuts.words, slot, tag, level)) < count;) {
      if (tags[slot] !== tag) {
        tag = tags[slot];
        starts.push(slot);
        textures.push(texture);
        continue;
      }
      const at = slot * POSE_SIZE;
      const code = words[at + POSE_CODE];
      for (let i = 0, k = AXES + at; i < 2; i++, k += 2)
        size[i] = Math.min(
          (poses[k] * poses[k] + poses[k + 1] * poses[k + 1]) * this.scale,
          Number.MAX_VALUE,
        );
      const before = level;
      level = this.levelOf((code >> 16) - 1);
      shared &&= before === level || before === NO_LEVEL;
      this.locate(level, (code & (FRAMES - 1)) * 2);
      if (level.slot.texture !== texture) {
        if (texture !== undefined && starts[starts.length - 1] !== slot) starts.push(slot);
        textures[starts.length - 1] = texture = level.slot.texture;
      }
      this.served = slot;
    }
    this.served = -1;
    cuts.level = shared ? level : undefined;
    cuts.extremes.length = 0;
    const { modes } = this;
    cuts.hasImages = texture !== undefined;
    cuts.modes =
      modes | (starts.length > 0 ? 1 << STAMP : 0) | (modes & (1 << PICTURE) ? 1 << UPRIGHT_PICTURE : 0);
    if (
      starts.length !== cuts.starts.length ||
      starts.some((start, i) => start !== cuts.starts[i] || textures[i] !== cuts.textures[i])
    )
      Object.assign(cuts, { starts, textures, version: cuts.version + 1 });
    return this.changed !== 0;
  }

  /** Cuts stamps from `slot` on while they have one tag and, if they are images, one level. It calls nothing, for speed. */
  private copy(
    { tags, poses, words, count }: Sheet,
    out: Int32Array,
    slot: number,
    tag: number,
    level: Level,
  ): number {
    const { known, cuts, image } = level;
    const perWidth = level.perWidth * this.scale;
    const perHeight = level.perHeight * this.scale;
    const { served } = this;
    let { modes, changed } = this;
    for (; slot < count; slot++) {
      if (tags[slot] >= 0) continue;
      if (tags[slot] !== tag) break;
      const at = (slot * POSE_SIZE) | 0;
      const code = words[at + POSE_CODE];
      const a = poses[AXES + at], b = poses[AXES + at + 1], c = poses[AXES + at + 2], d = poses[AXES + at + 3]; // prettier-ignore
      if (a === 0 && b === 0) continue;
      let first = SQUARE << MODE_SHIFT;
      let second = 0;
      if (code >= FRAMES) {
        const across = (a * a + b * b) * perWidth;
        const down = (c * c + d * d) * perHeight;
        const most = across > down ? across : down;
        const frame = (code & (FRAMES - 1)) * 2;
        const fits =
          across >= known[0] &&
          across <= known[1] &&
          down >= known[2] &&
          down <= known[3] &&
          most >= known[4] &&
          most <= known[5];
        if (
          slot !== served &&
          (!fits || code >> 16 !== image + 1 || frame >= cuts.length || cuts[frame] === 0)
        )
          break;
        first = cuts[frame];
        second = cuts[frame + 1];
      } else if (code !== RECT_STAMP)
        first = ((a === d && b === -c) || (a === -d && b === c) ? DISC : ROUND) << MODE_SHIFT;
      modes |= 1 << (first >>> MODE_SHIFT);
      changed |= (out[slot * 2] ^ first) | (out[slot * 2 + 1] ^ second);
      out[slot * 2] = first;
      out[slot * 2 + 1] = second;
    }
    this.modes = modes;
    this.changed = changed === 0 ? 0 : 1;
    return slot;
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
    if (!level) levels.push((level = new Level(image, slot, mode, info)));
    level.learn(size[0], size[1]);
    return level;
  }

  private locate(level: Level, at: number): void {
    const { area } = this;
    const { image, slot, mode, cuts } = level;
    if (at < cuts.length && cuts[at] !== 0) return;
    locateFrame(this.images[image], at / 2, slot, area, 0);
    level.cuts = grown(level.cuts, at + 2);
    level.cuts[at] = (area[0] + slot.x) | ((area[1] + slot.y) << 14) | (mode << MODE_SHIFT);
    level.cuts[at + 1] = area[2] | (area[3] << 16);
  }
}
