// What the readers make of a sprite's file, whatever its format.
import type { Region } from '../files/pictures.js';

/** Aseprite's names, in the order of its numbers for them. */
export const DIRECTIONS = ['forward', 'reverse', 'pingpong', 'pingpong_reverse'] as const;

/** The milliseconds of a frame for which the file gives none: the 10 a second of `shape.play`. */
export const DEFAULT_DURATION = 100;

/** The most frames in a sprite, and in all its tags together. */
export const MAX_FRAMES = 0xffff;
export const MAX_TAGGED = 1 << 20;

export interface FrameData {
  readonly name: string;
  readonly region: Region;
  /** In milliseconds. */
  readonly duration: number;
  /** Its pixels for each unit of the world. */
  readonly scale: number;
  /** As fractions of its untrimmed size. */
  readonly pivot: readonly [number, number] | null;
}

export interface TagData {
  readonly name: string;
  readonly frames: readonly number[];
  readonly direction: (typeof DIRECTIONS)[number];
  /** How many passes it makes, or 0 for no end. Each way of a ping-pong is one. */
  readonly repeat: number;
}

export interface SpriteData {
  readonly frames: readonly FrameData[];
  readonly tags: readonly TagData[];
  /** What the tags are without the rule `separateSpriteTags`, if that differs: each counts from the sheet's first frame. */
  readonly countedTags?: readonly TagData[];
}

/** A tag as Aseprite has it: from one frame to another, both included. */
export interface TagRange extends Omit<TagData, 'frames'> {
  readonly from: number;
  readonly to: number;
}
