// The parts of the shader for gradients, clips, and images that are sliced or repeat. A game that has none gets none.
import { MAX_NESTING } from '../../spatial/matrix.js';
import { TIE_BREAK } from '../backend.js';
import { GRADIENT, HARD_EDGES, NEAREST, RADIAL, REPEATS } from './modes.js';

/** The samples in a row of the texture of ramps, and its rows. */
export const RAMP_SIZE = 1024;
export const MAX_CLIPS = MAX_NESTING;

export const has = (flag: number): string => `((flags & ${flag}) != 0)`;

/** With a gradient, a vertex's colour holds the row of its ramp, and its last two words its place in the ramp's `map`. */
export const GRADIENT_VERTEX = `place = vec3(a_down, (dot(a_color.yz, vec2(255, 255 * 256)) + .5) / ${RAMP_SIZE}.);
if ${has(GRADIENT)} color = a_color.xxxx;`;

/** A box's corners are not known until they have been snapped, so p holds the map from its sides to that place. */
export const GRADIENT_CORNER = `if ${has(GRADIENT)} place.xy = inverse(axes) * (at - center) * a_p.xy + a_p.zw;`;

export const GRADIENT_FRAGMENT = `if ${has(GRADIENT)} {
  float along = clamp(${has(RADIAL)} ? length(place.xy) : place.x + place.y, 0., 1.);
  c *= textureLod(u_ramps, vec2((along * ${RAMP_SIZE - 1}. + .5) / ${RAMP_SIZE}., place.z), 0.);
}`;

/** A clip is the matrix from pixels to units of its corner radius, and then its centre and its half sides. */
export const CLIP_FRAGMENT = `for (int i = 0; i < u_clipCount; i++) {
  mat2 into = mat2(u_clips[i * 2]);
  vec4 box = u_clips[i * 2 + 1];
  vec2 at = into * (gl_FragCoord.xy - box.xy), q = abs(at) - box.zw + 1., o = max(q, 0.);
  float l = length(o), d = l + min(max(q.x, q.y), 0.) - 1.;
  vec2 g = (l > 0. ? o / l : q.x > q.y ? vec2(1, 0) : vec2(0, 1)) * (step(0., at) * 2. - 1.);
  c *= clamp(.5 - d / length(g * into), 0., 1.);
}`;

const texel = (at: string): string => `textureLod(u_atlas, (${at} + low + p.xy) * u_texel, 0.)`;

/**
 * One quad draws all nine pieces, so they cannot part. `margins` are the near and far ones in uv, `source` the same in
 * texels, and `tiles` the middle's count and phase. Samples keep within their piece, or wrap round one that repeats.
 */
export const PATCHES_FRAGMENT = `vec2 s = clamp((.5 - abs(uv - .5)) / (abs(dx) + abs(dy)) + .5, 0., 1.);
if (!${has(HARD_EDGES)}) c *= s.x * s.y;
vec2 pick = uv + (abs(dx) + abs(dy)) * ${TIE_BREAK}, u = ${has(NEAREST)} ? pick : uv;
bvec2 near = bvec2(step(pick, margins.xy) * margins.xy), far = bvec2(step(1. - pick, margins.zw) * margins.zw);
vec2 low = min(mix(mix(source.xy, p.zw - source.zw, far), vec2(0), near), p.zw - 1.);
vec2 size = max(mix(mix(p.zw - source.zw, p.zw, far), source.xy, near) - low, 1.);
vec2 k = (u - margins.xy) / max(1. - margins.xy - margins.zw, 1e-9) * tiles.xy + tiles.zw;
k = mix(mix(k, 1. - (1. - u) / max(margins.zw, 1e-9), far), u / max(margins.xy, 1e-9), near);
vec2 wraps = vec2(not(near)) * vec2(not(far)) * float${has(REPEATS)};
k = mix(k, fract(k), bvec2(wraps)) * size;
if ${has(NEAREST)} k = floor(k) + .5;
vec2 a = clamp(k, vec2(.5), size - .5), b = size - a, w = abs(k - a) * wraps;
vec4 e = ${texel('a')};
if (w.x + w.y > 0.)
  e = mix(mix(e, ${texel('vec2(b.x, a.y)')}, w.x), mix(${texel('vec2(a.x, b.y)')}, ${texel('b')}, w.x), w.y);
c *= e;`;
