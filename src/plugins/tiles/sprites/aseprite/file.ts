// The contents of an .aseprite file. Pixels stay packed until they are drawn, so hidden layers cost nothing.
import type { TagRange } from '../model.js';
import type { Cursor } from './cursor.js';

export interface Layer {
  readonly name: string;
  /** Its place among all the layers, groups included, from the bottom. */
  readonly index: number;
  /** False for a hidden layer, a reference layer, and all that is in a hidden group. */
  readonly drawn: boolean;
  readonly background: boolean;
  readonly mode: number;
  /** From 0 to 255. */
  readonly opacity: number;
  /** For a group, back to front. */
  readonly children?: Layer[];
  /** For a tilemap layer. */
  readonly tileset?: number;
}

/** A picture that is stored in the file, or a grid of tiles. */
export interface Image {
  readonly width: number;
  readonly height: number;
  readonly data: Cursor;
  readonly packed: boolean;
  /** For tiles: the bytes of each, and which of their bits mean what. */
  readonly tiles?: Readonly<Record<'bytes' | 'id' | 'flipX' | 'flipY' | 'diagonal', number>>;
}

/** What one layer has in one frame. */
export interface Cel {
  readonly x: number;
  readonly y: number;
  readonly opacity: number;
  /** How many layers further to the front it is drawn. */
  readonly z: number;
  readonly image: Image;
}

export interface Tileset {
  /** The tiles, one below another. */
  readonly image: Image;
  readonly count: number;
  readonly tileHeight: number;
  /** Whether tile 0 is the empty one. In early files it is one with every bit set. */
  readonly zeroIsEmpty: boolean;
}

export interface AsepriteFrame {
  readonly duration: number;
  /** By the index of the layer. */
  readonly cels: Map<number, Cel>;
  /** 256 colours, as red, green, blue and alpha. */
  readonly palette: Uint8Array;
}

export interface AsepriteFile {
  readonly url: string;
  readonly width: number;
  readonly height: number;
  /** The bytes of a pixel: 4 for RGBA, 2 for grey and alpha, 1 for an index. */
  readonly depth: number;
  /** The index that is clear, in all layers but the background. */
  readonly clear: number;
  /** Whether a group is drawn by itself first, and then with its own opacity and blend mode. */
  readonly composesGroups: boolean;
  /** Those in no group, back to front. */
  readonly layers: Layer[];
  readonly frames: AsepriteFrame[];
  readonly tilesets: Map<number, Tileset>;
  readonly tags: TagRange[];
}
