// The ways in which the shader can colour a triangle. Each says what a vertex's uv and p mean.
import { SHEET_SLOTS } from '../../systems/render/sheet.js';

/** The vertex's colour as it is. */
export const FLAT = 0;
/** A filled circle round uv = 0, in pixels, of radius p.x. */
export const DISC = 1;
/** u × p.x is the distance to the triangle's outer edge, in pixels. p comes from the provoking vertex. An outer vertex has its spoke in its last two words. */
export const FAN = 2;
/** A box round uv = 0, in pixels: the half sides of its outside are p.xy, and of its hole p.zw. */
export const SQUARE = 3;
/** A box round uv = 0, in any units: p is half its width, half its height, its corner radius, and half its stroke or −1 to fill. */
export const ROUND = 4;
/** Only the pixels that a `ROUND` stroke covers wholly. */
export const CORE = 5;
/** A triangle with its apex at uv = 0, in pixels, and its longest side at v = p.x. p.yz are the u parts of the other sides' normals. */
export const SLIVER = 6;
/** uv runs from 0 to 1 over the texels at p.xy, of size p.zw. */
export const PICTURE = 7;
/** A `PICTURE` that is not smoothed. Its uv counts whole steps, of `texels` texels each: see box-corner.ts. */
export const CRISP = 8;
/** A `PICTURE` that repeats, with smoothing and without. */
export const TILES = 9;
export const CRISP_TILES = 10;
/** A `PICTURE` with hard edges. The vertex shader picks it for one that it has snapped to pixels. */
export const UPRIGHT_PICTURE = 11;
/** A `PICTURE` that is sliced or repeats. It has more to say than a vertex holds: see `Batch.patches`. */
export const PATCHES = 12;
/** A stamp. The vertex shader reads its true mode from its cut: see cuts.ts. */
export const STAMP = 13;
/** The shader is compiled with a bit for each mode, and these two for what any mode may need. */
export const GRADIENTS = 14;
export const CLIPS = 15;
/** A mask for the part that draws anything but stamps. */
export const ITEMS = 2 ** 16;
export const ALL_MODES = 2 ** 17 - 1;

// A vertex's mode has its corner, its pose and its flags, times these, added to it. The corners of a box are 4 to 7; 0 is none.
export const CORNER_STEP = 16;
export const POSE_STEP = 128;
export const FLAG_STEP = POSE_STEP * SHEET_SLOTS;

export const GRADIENT = 1;
export const RADIAL = 2;
/** A rect that does not hide what is behind it, whatever its alpha, and so must not overlap its neighbours. */
export const SNAPPED = 4;
// For `PATCHES`. The vertex shader sets `HARD_EDGES` on one that it has snapped to pixels.
export const REPEATS = 8;
export const NEAREST = 16;
export const HARD_EDGES = 128;
/** It takes the pose's stroke, and not its fill. */
export const STROKED = 32;
/** Text with a texel for each pixel, which is moved onto whole pixels while it is upright and not stretched. */
export const WHOLE_PIXELS = 64;
