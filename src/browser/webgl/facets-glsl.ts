// Each facet is one quad, whose vertices have no attributes: they read the facet from a texture by their index.
// A pixel's coverage comes from its distances to four lines, which are the same for the whole facet.
//
// For a face they are its sides, the longest first, so that a sliver fades by its thickness. A side that two pieces
// share is made steep, and both work it out from the same end, so each pixel goes to just one. The quad is the face
// grown by a margin or, where a sharp corner would make a spike of that, a box along the longest side.
// For a line they are its axis and its two ends.
import { ROUNDED, ROW } from '../../systems/render/facets.js';
import { FRINGE } from './path.js';

const varyings = (direction: string): string =>
  `flat ${direction} vec4 nx, ny, offset, color; flat ${direction} float radius;`;

/** `u_map` takes the facets' coordinates to those of `gl_FragCoord`. `u_view` is 2 over the size in pixels, and the map's scale. */
export const FACET_VERTEX = `#version 300 es
uniform highp usampler2D u_facets;
uniform mat3x2 u_map;
uniform vec3 u_view;
${varyings('out')}
uvec4 read(int i, int part) { return texelFetch(u_facets, ivec2((i & ${ROW - 1}) * 3 + part, i >> ${Math.log2(ROW)}), 0); }
void main() {
int i = int(read(gl_VertexID >> 2, 2).w), k = gl_VertexID & 3;
uvec4 rest = read(i, 2);
vec4 a = uintBitsToFloat(read(i, 0)), b = uintBitsToFloat(read(i, 1)),
x = u_map[0].x * a + u_map[1].x * b + u_map[2].x, y = u_map[0].y * a + u_map[1].y * b + u_map[2].y,
dx = x.yzwx - x, dy = y.yzwx - y, size = sqrt(dx * dx + dy * dy), own = vec4(equal(ivec4(k), ivec4(0, 1, 2, 3)));
color = vec4(uvec4(rest.x) >> uvec4(24, 16, 8, 0) & 255u) / 255.;
color.rgb *= color.a;
float reach = uintBitsToFloat(rest.y) * u_view.z, margin = reach + ${FRINGE};
vec2 at, side = vec2(k == 1 || k == 2 ? 1 : -1, k > 1 ? 1 : -1);
if (rest.z == ${ROUNDED}u) {
vec2 p = vec2(x.x, y.x), q = vec2(x.y, y.y), u = size.x > 0. ? (q - p) / size.x : vec2(1, 0), v = vec2(-u.y, u.x);
nx = vec4(v.x, -u.x, u.x, 0);
ny = vec4(v.y, -u.y, u.y, 0);
offset = vec4(-dot(v, dot(p, p) < dot(q, q) ? p : q), dot(u, p), -dot(u, q), 0);
radius = reach;
at = (side.x > 0. ? q : p) + (u * side.x + v * side.y) * margin;
} else {
vec4 none = step(size, vec4(0)), far = abs(x) + abs(y),
steep = 1. + 1e3 * vec4(notEqual(uvec4(rest.z) & uvec4(1, 2, 4, 8), uvec4(0)));
a = (dx.x * dy.y - dy.x * dx.y + dx.z * dy.w - dy.z * dx.w < 0. ? -1. : 1.) / (size + none);
nx = -dy * a;
ny = dx * a;
bvec4 next = lessThan(far.yzwx, far);
offset = reach * step(steep, vec4(1)) + none * 1e9 - (nx * mix(x, x.yzwx, next) + ny * mix(y, y.yzwx, next));
vec4 ax = nx + none * nx.yzwx, ay = ny + none * ny.yzwx, bx = (nx + none * nx.wxyz).wxyz, by = (ny + none * ny.wxyz).wxyz,
blunt = 1. + ax * bx + ay * by;
at = vec2(dot(own, x), dot(own, y)) - vec2(dot(own, ax + bx), dot(own, ay + by)) * margin / dot(own, blunt);
if (max(size.z, size.w) > max(size.x, size.y)) { nx = nx.zwxy; ny = ny.zwxy; offset = offset.zwxy; steep = steep.zwxy; size = size.zwxy; }
if (size.y > size.x) { nx = nx.yzwx; ny = ny.yzwx; offset = offset.yzwx; steep = steep.yzwx; }
if (any(lessThan(blunt, vec4(.25))) || dot(none, none) > 1.) {
vec2 v = vec2(nx.x, ny.x), u = vec2(v.y, -v.x);
a = (x * u.x + y * u.y) * side.x;
b = (x * v.x + y * v.y) * side.y;
at = u * side.x * (max(max(a.x, a.y), max(a.z, a.w)) + margin) + v * side.y * (max(max(b.x, b.y), max(b.z, b.w)) + margin);
}
nx *= steep;
ny *= steep;
offset *= steep;
radius = 0.;
}
gl_Position = vec4(at * u_view.xy - 1., 0, 1);
}`;

export const FACET_FRAGMENT = `#version 300 es
precision highp float;
${varyings('in')}
out vec4 result;
void main() {
vec4 d = nx * gl_FragCoord.x + ny * gl_FragCoord.y + offset;
result = color * max(radius > 0.
? min(radius + .5 - length(vec2(d.x, max(max(d.y, d.z), 0.))), min(radius * 2., 1.))
: min(d.x, .5) + min(min(d.y, d.z), min(d.w, .5)), 0.);
}`;
