// Stamps, filled rects and images get their corners in the vertex shader. Whether one is upright, and where it snaps
// (see backend.ts), depend on its pose, which changes while its vertices are kept.
import { MAX_LEAN, SNAP, THIN } from '../backend.js';
import { CRISP, DISC, HARD_EDGES, PICTURE, ROUND, SNAPPED, SQUARE, UPRIGHT_PICTURE } from './modes.js';
import { has } from './paint-glsl.js';
import { FRINGE } from './path.js';

/** How many steps a `CRISP` image that is not upright has in a pixel. */
const SUBPIXELS = 64;

/**
 * Moves `at` from a box's centre to its `corner`, in pixels, and sets the varyings. `axes` holds its half sides.
 * A `CRISP` image's uv counts pixels, so the fragment shader can round away the error of its interpolation, which
 * differs between rasterizers and from place to place.
 */
export const BOX_CORNER = `mat2 axes = mat2(turn * halves.xy * u_pixels, turn * halves.zw * u_pixels);
vec2 side = vec2(corner & 1, (corner >> 1) & 1) * 2. - 1., a = abs(axes[0]), b = abs(axes[1]);
if (mode != ${DISC} && mode != ${ROUND} && min(a.x, a.y) + min(b.x, b.y) < ${MAX_LEAN}) {
  vec2 reach = a + b;
  bvec2 far = greaterThan(axes * side, vec2(0));
  vec2 low = floor(at - reach + ${SNAP}), high = floor(at + reach + ${SNAP});
  if (mode == ${SQUARE}) {
    if (color.a > .999 && !${has(SNAPPED)} && !u_blended) { low = min(low, at - reach); high = max(high, at + reach); }
    bvec2 thin = lessThan(reach, vec2(${THIN / 2}));
    low = mix(low, at - reach, thin);
    high = mix(high, at + reach, thin);
    at = mix(floor(low), ceil(high), far);
    uv = at - (low + high) * .5;
    p = vec4((high - low) * .5, 0, 0);
  } else {
    vec2 size = max(high - low, 1.), to = mix(low, low + size, far);
    if (mode != ${CRISP}) side = inverse(axes) * (to - at);
    if (mode == ${PICTURE}) mode = ${UPRIGHT_PICTURE};
    flags |= ${HARD_EDGES};
    uv = side * .5 + .5;
    if (mode == ${CRISP}) { size = a.x < a.y ? size.yx : size; uv *= size; texels = p.zw / size; }
    at = to;
  }
} else {
  vec2 reach = abs(determinant(axes)) / vec2(length(b), length(a));
  if (mode != ${CRISP}) side *= 1. + ${FRINGE} / reach;
  uv = side * .5 + .5;
  if (mode == ${CRISP}) { vec2 size = reach * ${2 * SUBPIXELS}.; uv = uv * size + .5; texels = p.zw / size; }
  if (mode == ${SQUARE}) { uv = side * reach; p = vec4(reach, 0, 0); }
  if (mode == ${DISC}) { uv = side * reach.x; p = reach.xxxx; }
  if (mode == ${ROUND}) { uv = side; p = vec4(1, 1, 1, -1); }
  at += axes * side;
}`;
