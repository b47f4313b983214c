import { MAX_BYTES } from '../../files/files.js';
import { refuse } from '../../files/refuse.js';
import type { Picture } from '../../files/pictures.js';
import { blend, times } from './blend.js';
import type { AsepriteFile, AsepriteFrame, Cel, Image, Layer } from './file.js';

/** The most pixels in all the frames of a file, and in all that is drawn to make them. */
const MAX_PIXELS = 1 << 26;
const MAX_DRAWN = 1 << 28;

/** Gives where, in some bytes, the pixel at a place of a cel begins, or −1 if there is none. */
type Locate = (x: number, y: number) => number;

/** The layers that are drawn straight on to one picture, back to front but for their cels' z-index. */
const stackOf = (file: AsepriteFile, layers: readonly Layer[]): Layer[] =>
  layers.flatMap((layer) => (layer.children && !file.composesGroups ? stackOf(file, layer.children) : layer));

const leavesOf = (layers: readonly Layer[]): Layer[] =>
  layers.flatMap((layer) => (layer.children ? leavesOf(layer.children) : layer));

class Painter {
  private readonly unpacked = new Map<Image, Uint8Array>();
  /** The tilemaps that have been checked. */
  private readonly sound = new Set<Image>();
  /** The layers that are no groups, by index. */
  private readonly layers: Map<number, Layer>;
  private bytes = 0;
  private drawn = 0;

  constructor(private readonly file: AsepriteFile) {
    this.layers = new Map(leavesOf(file.layers).map((layer) => [layer.index, layer]));
  }

  /** Refuses a frame that would bring the work over the limit. */
  budget({ cels }: AsepriteFrame, groups: number): void {
    const { url, width, height } = this.file;
    this.drawn += groups * width * height;
    for (const { image } of cels.values())
      this.drawn += image.tiles
        ? width * height
        : Math.min(image.width, width) * Math.min(image.height, height);
    if (this.drawn > MAX_DRAWN)
      refuse(url, '', `its cels and groups have more than ${MAX_DRAWN} pixels together. Merge some layers.`);
  }

  /** Refuses a frame whose cels are damaged, without drawing it. */
  check(frame: AsepriteFrame): void {
    for (const [index, cel] of frame.cels) {
      const { image } = cel;
      const layer = this.layers.get(index);
      if (!layer) continue;
      if (!image.tiles) this.unpack(image, this.file.depth);
      else if (!this.sound.has(image)) {
        this.checkTiles(layer, cel, image.tiles);
        this.sound.add(image);
      }
    }
  }

  draw(frame: AsepriteFrame, layers: readonly Layer[]): Uint8Array {
    const { file } = this;
    const target = new Uint8Array(file.width * file.height * 4);
    const stack = layers.flatMap((layer, i) => {
      const cel = frame.cels.get(layer.index);
      const z = cel?.z ?? 0;
      const order = layer.background ? -0x10000 : (file.composesGroups ? i : layer.index) + z;
      return layer.drawn && (layer.children ?? cel) ? { layer, cel, z, order } : [];
    });
    for (const { layer, cel } of stack.sort((a, b) => a.order - b.order || a.z - b.z)) {
      if (layer.children) {
        const group = this.draw(frame, layer.children);
        for (let at = 0; at < group.length; at += 4) blend(target, at, group, at, layer.mode, layer.opacity);
      } else this.drawCel(target, layer, cel as Cel, frame.palette);
    }
    return target;
  }

  private drawCel(target: Uint8Array, layer: Layer, cel: Cel, palette: Uint8Array): void {
    const { width, height, depth, clear } = this.file;
    const { image } = cel;
    const [data, across, down, locate] = image.tiles
      ? this.tilesOf(layer, image, image.tiles)
      : [
          this.unpack(image, depth),
          image.width,
          image.height,
          (x: number, y: number) => (y * image.width + x) * depth,
        ];
    const opacity = times(cel.opacity, layer.opacity);
    const grey = new Uint8Array(4);
    const [right, bottom] = [Math.min(cel.x + across, width), Math.min(cel.y + down, height)];
    for (let y = Math.max(cel.y, 0); y < bottom; y++)
      for (let x = Math.max(cel.x, 0); x < right; x++) {
        const from = locate(x - cel.x, y - cel.y);
        const at = (y * width + x) * 4;
        if (from < 0) continue;
        if (depth === 4) blend(target, at, data, from, layer.mode, opacity);
        else if (depth === 2) {
          grey[0] = grey[1] = grey[2] = data[from];
          grey[3] = data[from + 1];
          blend(target, at, grey, 0, layer.mode, opacity);
        } else if (data[from] !== clear || layer.background)
          blend(target, at, palette, data[from] * 4, layer.mode, opacity);
      }
  }

  /** A tilemap as a picture: the bytes of its tileset, its size in pixels, and where each of those is. */
  private tilesOf(
    layer: Layer,
    image: Image,
    format: NonNullable<Image['tiles']>,
  ): [Uint8Array, number, number, Locate] {
    const { depth, tilesets } = this.file;
    const set =
      tilesets.get(layer.tileset ?? -1) ??
      image.data.refuse('its tileset is not in the file. Save the tiles with the sprite, or export a sheet.');
    const [width, height] = [set.image.width, set.tileHeight];
    const cells = this.unpack(image, format.bytes);
    const locate: Locate = (x, y) => {
      const [column, row] = [Math.floor(x / width), Math.floor(y / height)];
      let cell = 0;
      for (let i = 0; i < format.bytes; i++)
        cell |= cells[(row * image.width + column) * format.bytes + i] << (8 * i);
      const id = (cell & format.id) >>> 0;
      if (set.zeroIsEmpty ? id === 0 : cell === -1) return -1;
      if (id >= set.count)
        image.data.damaged(`column ${column}, row ${row} has the tile ${id}, which its tileset lacks`);
      const u = cell & format.flipX ? width - 1 - (x % width) : x % width;
      const v = cell & format.flipY ? height - 1 - (y % height) : y % height;
      if ((cell & format.diagonal) === 0) return ((id * height + v) * width + u) * depth;
      return u < height && v < width ? ((id * height + u) * width + v) * depth : -1;
    };
    return [this.unpack(set.image, depth), image.width * width, image.height * height, locate];
  }

  /** Looks up one pixel of each tile that shows. */
  private checkTiles(layer: Layer, { x, y, image }: Cel, format: NonNullable<Image['tiles']>): void {
    const [, across, down, locate] = this.tilesOf(layer, image, format);
    const [stepX, stepY] = [across / image.width, down / image.height];
    const [right, bottom] = [Math.min(across, this.file.width - x), Math.min(down, this.file.height - y)];
    for (let v = Math.max(-y, 0); v < bottom; v += stepY - (v % stepY))
      for (let u = Math.max(-x, 0); u < right; u += stepX - (u % stepX)) locate(u, v);
  }

  private unpack(image: Image, depth: number): Uint8Array {
    let bytes = this.unpacked.get(image);
    if (bytes) return bytes;
    const size = image.width * image.height * depth;
    if ((this.bytes += size) > MAX_BYTES)
      image.data.refuse(`the file's pixels unpack to more than ${MAX_BYTES} bytes. Split it up.`);
    bytes = image.packed ? image.data.inflate(size) : image.data.bytes(size);
    this.unpacked.set(image, bytes);
    return bytes;
  }
}

const groupsIn = (layers: readonly Layer[]): number =>
  layers.reduce((sum, { drawn, children }) => sum + (drawn && children ? 1 + groupsIn(children) : 0), 0);

/** The first `count` frames, as Aseprite exports them. They are checked now, and drawn only for a page. */
export function drawFrames(file: AsepriteFile, count: number): Picture[] {
  const { url, width, height } = file;
  if (width * height * count > MAX_PIXELS)
    refuse(url, '', `its frames have more than ${MAX_PIXELS} pixels together. Use fewer or smaller ones.`);
  const frames = file.frames.slice(0, count);
  const stack = stackOf(file, file.layers);
  const painter = new Painter(file);
  const groups = groupsIn(stack);
  for (const frame of frames) painter.budget(frame, groups);
  for (const frame of frames) painter.check(frame);
  return frames.map((frame) => ({ url, width, height, draw: () => painter.draw(frame, stack) }));
}
