// Rapier is given stage units as they are, with y downwards. Its angles are then clockwise, and in radians.

/** How many stage units Rapier takes for a metre. Its tolerances follow from this, and so does its top speed. */
export const LENGTH_UNIT = 32;
/** No place or size may pass this. Rapier works in 32 bits, and its areas and inertias must not overflow. */
export const FARTHEST = 1e7;
/** The same for speeds, forces and the like. */
export const GREATEST = 1e18;

const RADIANS = Math.PI / 180;

export const toRadians = (degrees: number): number => 0 - degrees * RADIANS;
export const toDegrees = (radians: number): number => 0 - radians / RADIANS;

/** The same direction, within half a turn of 0, where 32 bits hold it best. */
export const toRotation = (degrees: number): number => toRadians(degrees - 360 * Math.round(degrees / 360));

const DOUBLE = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** A handle is a slot and a generation, in the bits of a double. Another may have the slot later. */
export function slotOf(handle: number): number {
  DOUBLE.setFloat64(0, handle, true);
  return DOUBLE.getUint32(0, true);
}
