import * as check from '../errors/check.js';
import type { Vec3 } from './types.js';

/** A position or direction, as `[x, y, z]` or `{ x, y, z }`. */
export type Vec3Like = readonly number[] | Readonly<Vec3>;

export function toVec3(call: string, name: string, value: Vec3Like): Vec3 {
  const { x, y, z } = (value ?? {}) as Vec3;
  const parts: unknown[] = Array.isArray(value) ? value : [x, y, z];
  if (parts.length !== 3 || !parts.every(Number.isFinite))
    check.expected(call, name, 'three finite numbers, as [x, y, z] or { x, y, z }', value);
  return { x: parts[0] as number, y: parts[1] as number, z: parts[2] as number };
}
