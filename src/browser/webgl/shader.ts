// One shader draws everything, so that a batch may mix all kinds of shape. Edges are smoothed from distances
// and their screen derivatives, with no multisampling. It is compiled with only the modes that have been used,
// because software renderers pay for every branch.
import { fail } from '../../errors/error.js';

/** The vertex's colour as it is. */
export const FLAT = 0;
/** `u` falls to 0 at the edge. */
export const FAN = 1;
/** A box round uv = 0: p is half its width, half its height, its corner radius, and half its stroke or −1 to fill. */
export const SQUARE = 2;
export const ROUND = 3;
/** uv runs from 0 to 1 over the texels at p.xy, of size p.zw. Adding 1 to either mode turns smoothing off. */
export const PICTURE = 4;
export const TILES = 6;

const VERTEX = `#version 300 es
layout(location=0) in vec4 a_place;
layout(location=1) in vec4 a_color;
layout(location=2) in float a_mode;
layout(location=3) in vec4 a_p;
uniform vec2 u_scale;
out vec2 uv;
out vec4 color;
out float mode;
out vec4 p;
void main() {
  gl_Position = vec4(a_place.xy * u_scale + vec2(-1, 1), 0, 1);
  uv = a_place.zw;
  color = vec4(a_color.wzy, 1) * a_color.x;
  mode = a_mode;
  p = a_p;
}`;

const FAN_CODE = `c *= clamp(uv.x * inversesqrt(dx.x * dx.x + dy.x * dy.x + 1e-30) + .5, 0., 1.);`;

const SQUARE_CODE = `c *= p.w < 0. ? box(uv, p.xy, dx, dy) : box(uv, p.xy + p.w, dx, dy) - box(uv, max(p.xy - p.w, 0.), dx, dy);`;

const ROUND_CODE = `vec2 q = abs(uv) - p.xy + p.z, o = max(q, 0.);
float l = length(o), d = l + min(max(q.x, q.y), 0.) - p.z;
vec2 g = (l > 0. ? o / l : q.x > q.y ? vec2(1, 0) : vec2(0, 1)) * (step(0., uv) * 2. - 1.);
float k = inversesqrt(dot(g, dx) * dot(g, dx) + dot(g, dy) * dot(g, dy) + 1e-30);
c *= p.w < 0. ? clamp(.5 - d * k, 0., 1.) : clamp((p.w - abs(d)) * k + .5, 0., 1.) - clamp(.5 - (p.w + abs(d)) * k, 0., 1.);`;

const TEXTURE_CODE = `bool tiles = mode > 5.5, crisp = mode > (tiles ? 6.5 : 4.5);
vec2 t = clamp((tiles ? fract(uv) : uv) * p.zw, vec2(.5), p.zw - .5);
c *= textureLod(u_atlas, ((crisp ? floor(t) + .5 : t) + p.xy) / vec2(textureSize(u_atlas, 0)), 0.);
if (!tiles && !crisp) c *= box(uv - .5, vec2(.5), dx, dy);`;

function fragmentFor(modes: number): string {
  const branch = (mode: number, code: string): string =>
    modes & (1 << mode) ? `if (abs(mode - ${mode}.) < .5) {${code}}` : '';
  return `#version 300 es
precision highp float;
uniform sampler2D u_atlas;
in vec2 uv;
in vec4 color;
in float mode;
in vec4 p;
out vec4 c;
float box(vec2 at, vec2 h, vec2 dx, vec2 dy) {
  vec2 k = inversesqrt(dx * dx + dy * dy + 1e-30), a = abs(at);
  vec2 s = clamp((h - a) * k + .5, 0., 1.) - clamp(.5 - (h + a) * k, 0., 1.);
  return s.x * s.y;
}
void main() {
  vec2 dx = dFdx(uv), dy = dFdy(uv);
  c = color;
  ${branch(FAN, FAN_CODE)}${branch(SQUARE, SQUARE_CODE)}${branch(ROUND, ROUND_CODE)}
  ${modes >> PICTURE ? `if (mode > 3.5) {${TEXTURE_CODE}}` : ''}
}`;
}

/** The modes that share a branch, so that using one has compiled them all. */
export const widen = (modes: number): number => modes | 1 | (modes >> PICTURE ? 15 << PICTURE : 0);

export function compile(gl: WebGL2RenderingContext, modes: number): WebGLProgram {
  const program = gl.createProgram();
  const logs = (
    [
      [gl.VERTEX_SHADER, VERTEX],
      [gl.FRAGMENT_SHADER, fragmentFor(modes)],
    ] as const
  ).map(([type, source]) => {
    const shader = gl.createShader(type);
    if (!shader) return () => 'the context is lost';
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    gl.deleteShader(shader);
    return () => gl.getShaderInfoLog(shader);
  });
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost()) {
    fail(
      'renderer-unavailable',
      'mount',
      `WebGL2 refused the shader (${logs
        .map((log) => log())
        .join(' ')
        .trim()}). Use renderer: 'canvas2d'.`,
    );
  }
  return program;
}
