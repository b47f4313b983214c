// Follows Aseprite's docs/ase-file-specs.md: a header, then frames, each a list of chunks.
import type { Files } from '../../files/files.js';
import { MAX_SIDE } from '../../files/pictures.js';
import { DEFAULT_DURATION, DIRECTIONS } from '../model.js';
import { MODES } from './blend.js';
import { Cursor } from './cursor.js';
import type { AsepriteFile, Cel, Image, Layer } from './file.js';
import { readOldPalette, readPalette } from './palette.js';

const FILE_MAGIC = 0xa5e0;
const FRAME_MAGIC = 0xf1fa;
const CHUNK = {
  oldPalette: 0x0004,
  sixBitPalette: 0x0011,
  layer: 0x2004,
  cel: 0x2005,
  profile: 0x2007,
  tags: 0x2018,
  palette: 0x2019,
  tileset: 0x2023,
};
const CEL = { raw: 0, linked: 1, packed: 2, tiles: 3 };
const LAYER = { image: 0, group: 1, tiles: 2 };
const MAX_LAYERS = 4096;
const MAX_NESTING = 64;

export const isAseprite = (bytes: Uint8Array): boolean => bytes[4] + bytes[5] * 0x100 === FILE_MAGIC;

class Parser {
  readonly file: AsepriteFile;
  private readonly hasOpacity: boolean;
  private readonly layers: Layer[] = [];
  /** The groups that the next layer may be in, outermost first. */
  private readonly groups: Layer[] = [];
  private palette: Uint8Array = new Uint8Array(1024);
  private hasNewPalette = false;

  constructor(
    private readonly files: Files,
    url: string,
    all: Cursor,
  ) {
    const header = all.part(128).skip(6);
    const [count, width, height, bits] = [header.word(), header.word(), header.word(), header.word()];
    const [flags, speed, clear] = [header.dword(), header.word(), header.skip(8).byte()];
    const [across, down] = [header.skip(5).byte(), header.byte()];
    if (![8, 16, 32].includes(bits)) header.damaged(`it has ${bits} bits to a pixel`);
    if (count === 0) header.damaged('it has no frames');
    if (Math.min(width, height) === 0 || Math.max(width, height) > MAX_SIDE)
      header.refuse(`it is ${width} by ${height} pixels, and each side must be from 1 to ${MAX_SIDE}.`);
    if (across !== down && across * down > 0)
      files.warn(url, '', `its pixels of ${across}:${down} are drawn square. Set scaleX or scaleY.`);
    this.hasOpacity = (flags & 1) !== 0;
    this.file = {
      url,
      width,
      height,
      depth: bits / 8,
      clear,
      composesGroups: (flags & 2) !== 0,
      layers: [],
      frames: [],
      tilesets: new Map(),
      tags: [],
    };
    for (let i = 0; i < count; i++) {
      all.place = `frame ${i}`;
      this.frame(all.part(all.dword() - 4), speed || DEFAULT_DURATION);
    }
  }

  private frame(frame: Cursor, usual: number): void {
    if (frame.word() !== FRAME_MAGIC) frame.damaged('it does not begin as a frame does');
    const [few, duration, many] = [frame.word(), frame.word(), frame.skip(2).dword()];
    const cels = new Map<number, Cel>();
    for (let left = many || few; left > 0; left--) {
      const chunk = frame.part(frame.dword() - 4);
      const type = chunk.word();
      if (type === CHUNK.layer) this.layer(chunk);
      else if (type === CHUNK.cel) this.cel(chunk, cels);
      else if (type === CHUNK.tags) this.tags(chunk);
      else if (type === CHUNK.tileset) this.tileset(chunk);
      else if (type === CHUNK.profile) this.profile(chunk);
      else if (type === CHUNK.palette)
        [this.palette, this.hasNewPalette] = [readPalette(chunk, this.palette), true];
      else if ((type === CHUNK.oldPalette || type === CHUNK.sixBitPalette) && !this.hasNewPalette)
        this.palette = readOldPalette(chunk, this.palette, type === CHUNK.sixBitPalette);
    }
    this.file.frames.push({ duration: duration || usual, cels, palette: this.palette });
  }

  private layer(chunk: Cursor): void {
    const { groups, layers } = this;
    const [flags, type, level] = [chunk.word(), chunk.word(), chunk.word()];
    const [mode, opacity, name] = [chunk.skip(4).word(), chunk.byte(), chunk.skip(3).string()];
    chunk.place = `layer "${name}"`;
    if (layers.length === MAX_LAYERS || level > MAX_NESTING)
      chunk.refuse(`a file may have ${MAX_LAYERS} layers, in groups ${MAX_NESTING} deep. Merge some.`);
    if (level > groups.length) chunk.damaged('its group is missing');
    groups.length = level;
    const parent = groups.at(-1);
    const [visible, background, reference] = [1, 8, 64].map((bit) => (flags & bit) !== 0);
    const shown = visible && !reference && (parent?.drawn ?? true);
    const warn = (problem: string): void => this.files.warn(this.file.url, chunk.place, problem);
    if (shown && type > LAYER.tiles) warn(`layers of type ${type} are not drawn.`);
    if (shown && mode >= MODES) warn(`the blend mode ${mode} is drawn as Normal.`);
    const layer: Layer = {
      name,
      index: layers.length,
      drawn: shown && type <= LAYER.tiles,
      background,
      mode: mode < MODES && !background ? mode : 0,
      opacity: this.hasOpacity && !background ? opacity : 255,
      children: type === LAYER.group ? [] : undefined,
      tileset: type === LAYER.tiles ? chunk.dword() : undefined,
    };
    layers.push(layer);
    (parent?.children ?? this.file.layers).push(layer);
    if (layer.children) groups.push(layer);
  }

  private cel(chunk: Cursor, cels: Map<number, Cel>): void {
    const index = chunk.word();
    const layer = this.layers[index] ?? chunk.damaged(`a cel is in layer ${index}, which is missing`);
    if (!layer.drawn) return;
    chunk.place += `, layer "${layer.name}"`;
    const [x, y, opacity, type, z] = [
      chunk.short(),
      chunk.short(),
      chunk.byte(),
      chunk.word(),
      chunk.short(),
    ];
    chunk.skip(5);
    if (type > CEL.tiles)
      return this.files.warn(this.file.url, chunk.place, `cels of type ${type} are not drawn.`);
    if (type === CEL.linked) {
      const frame = chunk.word();
      const { image } =
        this.file.frames[frame]?.cels.get(index) ??
        chunk.damaged(`it is linked to frame ${frame}, which has no cel before it`);
      return void cels.set(index, { x, y, opacity, z, image });
    }
    const [width, height] = [chunk.word(), chunk.word()];
    const tiles = type === CEL.tiles ? readTileFormat(chunk) : undefined;
    const image = { width, height, tiles, data: chunk, packed: type !== CEL.raw };
    if (width * height > 0) cels.set(index, { x, y, opacity, z, image });
  }

  private tags(chunk: Cursor): void {
    const count = chunk.word();
    chunk.skip(8);
    for (let i = 0; i < count; i++) {
      const [from, to, way, repeat] = [chunk.word(), chunk.word(), chunk.byte(), chunk.word()];
      const name = chunk.skip(10).string();
      const direction =
        DIRECTIONS[way] ?? chunk.damaged(`the tag "${name}" has the unknown direction ${way}`);
      this.file.tags.push({ name, from, to, direction, repeat });
    }
  }

  private tileset(chunk: Cursor): void {
    const [id, flags, count] = [chunk.dword(), chunk.dword(), chunk.dword()];
    const [width, tileHeight] = [chunk.word(), chunk.word()];
    chunk.place = `tileset "${chunk.skip(16).string()}"`;
    const [linked, stored, zeroIsEmpty] = [1, 2, 4].map((bit) => (flags & bit) !== 0);
    if (width * tileHeight === 0) chunk.damaged('its tiles have no size');
    if (!stored) return;
    const data = chunk.part(chunk.skip(linked ? 8 : 0).dword());
    const image = { width, height: count * tileHeight, data, packed: true };
    this.file.tilesets.set(id, { image, count, tileHeight, zeroIsEmpty });
  }

  private profile(chunk: Cursor): void {
    const ICC = 2;
    if (chunk.word() !== ICC) return;
    // The start of a profile has its name, in ASCII or UTF-16.
    const start = chunk.bytes(Math.min(chunk.left, 2048)).filter((byte) => byte !== 0);
    if (!String.fromCharCode(...start).includes('sRGB'))
      this.files.warn(this.file.url, '', 'its colour profile is not applied. Convert the sprite to sRGB.');
  }
}

function readTileFormat(chunk: Cursor): Image['tiles'] {
  const bits = chunk.word();
  if (![8, 16, 32].includes(bits)) chunk.damaged(`it has ${bits} bits to a tile`);
  const [id, flipX, flipY, diagonal] = [chunk.dword(), chunk.dword(), chunk.dword(), chunk.dword()];
  chunk.skip(10);
  return { bytes: bits / 8, id, flipX, flipY, diagonal };
}

export const parseAseprite = (files: Files, url: string, bytes: Uint8Array): AsepriteFile =>
  new Parser(files, url, new Cursor(url, '', bytes)).file;
