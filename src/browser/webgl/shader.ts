// One shader draws everything, so that a batch may mix all kinds of shape. Edges are smoothed from distances,
// with no multisampling. It is compiled with only the modes that have been used, and the common modes get their
// distances in pixels, because software renderers pay for every branch, derivative and smooth varying.
import { fail } from '../../errors/error.js';
import { SHEET_SLOTS } from '../../systems/picture.js';

/** The vertex's colour as it is. */
export const FLAT = 0;
/** A filled circle round uv = 0, in pixels, of radius p.x. */
export const DISC = 1;
/** u × p.x is the distance to the triangle's outer edge, in pixels. p comes from the provoking vertex. */
export const FAN = 2;
/** A box round uv = 0, in pixels: the half sides of its outside are p.xy, and of its hole p.zw. */
export const SQUARE = 3;
/** A box round uv = 0, in any units: p is half its width, half its height, its corner radius, and half its stroke or −1 to fill. */
export const ROUND = 4;
/** Only the pixels that a `ROUND` stroke covers wholly. */
export const CORE = 5;
/** A triangle with its apex at uv = 0, in pixels, and its longest side at v = p.x. p.yz are the u parts of the other sides' normals. */
export const SLIVER = 6;
/** uv runs from 0 to 1 over the texels at p.xy, of size p.zw. `CRISP` is not smoothed, and the tiles repeat. */
export const PICTURE = 7;
export const CRISP = 8;
export const TILES = 9;
export const CRISP_TILES = 10;
/** A vertex's mode has its pose times this added to it. */
export const MODES = 16;

/** Sets d to the distance from a round box's edge, and k to the pixels in a unit of it. */
const DISTANCE = `vec2 q = abs(uv) - p.xy + p.z, o = max(q, 0.);
float l = length(o), d = l + min(max(q.x, q.y), 0.) - p.z;
vec2 g = (l > 0. ? o / l : q.x > q.y ? vec2(1, 0) : vec2(0, 1)) * (step(0., uv) * 2. - 1.);
float k = inversesqrt(dot(g, dx) * dot(g, dx) + dot(g, dy) * dot(g, dy) + 1e-30);`;

const CODE: Record<number, string> = {
  [DISC]: 'c *= clamp(p.x + .5 - length(uv), 0., min(p.x * 2., 1.));',
  [FAN]: 'c *= clamp(uv.x * p.x + .5, 0., 1.);',
  [SLIVER]: `vec2 d = uv.x * p.yz + uv.y * sqrt(max(1. - p.yz * p.yz, 0.));
c *= max(min(p.x - uv.y, .5) + min(min(d.x, d.y), .5), 0.);`,
  [SQUARE]: `vec4 a = abs(uv).xyxy, s = clamp(p - a + .5, vec4(0), min(p * 2., 1.));
c *= s.x * s.y - s.z * s.w;`,
  [CORE]: `${DISTANCE}
if ((p.w - abs(d)) * k < .5) discard;`,
  [ROUND]: `${DISTANCE}
c *= p.w < 0. ? clamp(.5 - d * k, 0., 1.) : clamp((p.w - abs(d)) * k + .5, 0., min(p.w * k * 2., 1.));`,
  [PICTURE]: `vec2 s = clamp((.5 - abs(uv - .5)) / (abs(dx) + abs(dy)) + .5, 0., 1.);
c *= s.x * s.y;
t = uv * p.zw;`,
  [CRISP]: 't = floor(uv * p.zw) + .5;',
  [TILES]: 't = fract(uv) * p.zw;',
  [CRISP_TILES]: 't = floor(fract(uv) * p.zw) + .5;',
};

const SAMPLE = 'c *= textureLod(u_atlas, (clamp(t, vec2(.5), p.zw - .5) + p.xy) * u_texel, 0.);';

function varyingsFor(modes: number, direction: string): string {
  const fades = modes & ((1 << FLAT) | (3 << TILES));
  return `${direction} vec2 uv; ${fades ? '' : 'flat'} ${direction} vec4 color; flat ${direction} int mode; flat ${direction} vec4 p;`;
}

const vertexFor = (modes: number): string => `#version 300 es
layout(location=0) in vec4 a_place;
layout(location=1) in vec4 a_color;
layout(location=2) in float a_mode;
layout(location=3) in vec4 a_p;
layout(std140) uniform Poses { vec4 u_poses[${SHEET_SLOTS}]; };
uniform vec2 u_scale;
${varyingsFor(modes, 'out')}
void main() {
  vec4 pose = u_poses[int(a_mode) >> ${Math.log2(MODES)}];
  gl_Position = vec4((pose.xy + pose.z * a_place.xy + pose.w * vec2(a_place.y, -a_place.x)) * u_scale + vec2(-1, 1), 0, 1);
  uv = a_place.zw;
  color = vec4(a_color.wzy, 1) * a_color.x;
  mode = int(a_mode) & ${MODES - 1};
  p = a_p;
}`;

function fragmentFor(modes: number): string {
  const branches = Object.entries(CODE).map(([mode, code]) =>
    modes === 1 << +mode ? code : modes & (1 << +mode) ? `if (mode == ${mode}) {${code}}` : '',
  );
  return `#version 300 es
precision highp float;
uniform sampler2D u_atlas;
uniform vec2 u_texel;
${varyingsFor(modes, 'in')}
out vec4 result;
void main() {
  vec2 dx = dFdx(uv), dy = dFdy(uv), t = vec2(0);
  vec4 c = color;
  ${branches.join('')}
  ${modes >> PICTURE === 0 ? '' : modes & ((1 << PICTURE) - 1) ? `if (mode >= ${PICTURE}) ${SAMPLE}` : SAMPLE}
  result = c;
}`;
}

export function compile(gl: WebGL2RenderingContext, modes: number): WebGLProgram {
  const program = gl.createProgram();
  const logs = (
    [
      [gl.VERTEX_SHADER, vertexFor(modes)],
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
