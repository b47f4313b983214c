// One shader draws everything, so that a batch may mix all kinds of shape. Edges are smoothed from distances,
// with no multisampling. It is compiled with only the modes that have been used, and the common modes get their
// distances in pixels, because software renderers pay for every branch, derivative and smooth varying.
import { SHEET_SLOTS } from '../../systems/render/picture.js';
import { BOX_CORNER } from './box-corner.js';
import {
  CLIPS,
  CORE,
  CORNER_STEP,
  CRISP,
  CRISP_TILES,
  DISC,
  FAN,
  FLAG_STEP,
  FLAT,
  GRADIENTS,
  PATCHES,
  PICTURE,
  POSE_STEP,
  ROUND,
  SLIVER,
  SQUARE,
  TILES,
  UPRIGHT_PICTURE,
} from './modes.js';
import {
  CLIP_FRAGMENT,
  GRADIENT_CORNER,
  GRADIENT_FRAGMENT,
  GRADIENT_VERTEX,
  MAX_CLIPS,
  PATCHES_FRAGMENT,
} from './paint-glsl.js';

const BOX_MODES = (1 << SQUARE) | (1 << PICTURE) | (1 << CRISP) | (1 << PATCHES);
/** The modes that end by reading one texel. */
const SAMPLED = (1 << PATCHES) - (1 << PICTURE);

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
  [UPRIGHT_PICTURE]: 't = uv * p.zw;',
  [CRISP]: 't = floor(uv * p.zw) + .5;',
  [TILES]: 't = fract(uv) * p.zw;',
  [CRISP_TILES]: 't = floor(fract(uv) * p.zw) + .5;',
  [PATCHES]: PATCHES_FRAGMENT,
};

const SAMPLE = 'c *= textureLod(u_atlas, (clamp(t, vec2(.5), p.zw - .5) + p.xy) * u_texel, 0.);';

const only = (modes: number, bit: number, code: string): string => (modes & (1 << bit) ? code : '');
const readsFlags = (modes: number): boolean => (modes & ((1 << GRADIENTS) | (1 << PATCHES))) !== 0;

function varyingsFor(modes: number, direction: string): string {
  const fades = modes & ((1 << FLAT) | (3 << TILES));
  return `${direction} vec2 uv; ${fades ? '' : 'flat'} ${direction} vec4 color; flat ${direction} int mode; flat ${direction} vec4 p;
${readsFlags(modes) ? `flat ${direction}` : ''} int flags;
${only(modes, GRADIENTS, `${direction} vec3 place;`)}
${only(modes, PATCHES, `flat ${direction} vec4 margins, source, tiles;`)}`;
}

const vertexFor = (modes: number): string => `#version 300 es
layout(location=0) in vec4 a_place;
layout(location=1) in vec4 a_color;
layout(location=2) in float a_mode;
layout(location=3) in vec4 a_p;
layout(location=4) in vec2 a_down;
${only(modes, PATCHES, 'layout(location=5) in mat3x4 a_patches;')}
layout(std140) uniform Poses { vec4 u_poses[${SHEET_SLOTS}]; };
uniform vec2 u_scale, u_pixels;
${varyingsFor(modes, 'out')}
void main() {
  vec4 pose = u_poses[(int(a_mode) & ${FLAG_STEP - 1}) >> ${Math.log2(POSE_STEP)}];
  mat2 turn = mat2(pose.z, -pose.w, pose.w, pose.z);
  vec2 at = (pose.xy + turn * a_place.xy) * u_pixels;
  uv = a_place.zw;
  color = vec4(a_color.wzy, 1) * a_color.x;
  mode = int(a_mode) & ${CORNER_STEP - 1};
  p = a_p;
  flags = int(a_mode) >> ${Math.log2(FLAG_STEP)};
  ${only(modes, GRADIENTS, GRADIENT_VERTEX)}
  ${only(modes, PATCHES, 'margins = a_patches[0]; source = a_patches[1]; tiles = a_patches[2];')}
  int corner = (int(a_mode) & ${POSE_STEP - 1}) >> ${Math.log2(CORNER_STEP)};
  ${modes & BOX_MODES ? `if (corner != 0) {vec2 center = at; ${BOX_CORNER} ${only(modes, GRADIENTS, GRADIENT_CORNER)}}` : ''}
  gl_Position = vec4(at * u_scale + vec2(-1, 1), 0, 1);
}`;

function fragmentFor(modes: number): string {
  const branches = Object.entries(CODE).map(([mode, code]) =>
    modes === 1 << +mode ? code : modes & (1 << +mode) ? `if (mode == ${mode}) {${code}}` : '',
  );
  return `#version 300 es
precision highp float;
uniform sampler2D u_atlas;
uniform vec2 u_texel;
${only(modes, GRADIENTS, 'uniform sampler2D u_ramps;')}
${only(modes, CLIPS, `uniform int u_clipCount; uniform vec4 u_clips[${MAX_CLIPS * 2}];`)}
${varyingsFor(modes, 'in')}
out vec4 result;
void main() {
  vec2 dx = dFdx(uv), dy = dFdy(uv), t = vec2(0);
  vec4 c = color;
  ${branches.join('')}
  ${(modes & SAMPLED) === 0 ? '' : modes & ~SAMPLED ? `if (mode >= ${PICTURE} && mode < ${PATCHES}) ${SAMPLE}` : SAMPLE}
  ${only(modes, GRADIENTS, GRADIENT_FRAGMENT)}
  ${only(modes, CLIPS, CLIP_FRAGMENT)}
  result = c;
}`;
}

/** Throws what the driver says if it refuses. */
export function compile(gl: WebGL2RenderingContext, modes: number): WebGLProgram {
  const program = gl.createProgram();
  const logs = (
    [
      [gl.VERTEX_SHADER, vertexFor(modes)],
      [gl.FRAGMENT_SHADER, fragmentFor(modes)],
    ] as const
  ).map(([type, source]) => {
    const shader = gl.createShader(type);
    if (!shader) return () => 'no shader could be created';
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    gl.deleteShader(shader);
    return () => gl.getShaderInfoLog(shader);
  });
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost()) {
    const log = [...logs.map((read) => read()), gl.getProgramInfoLog(program)].join(' ').trim();
    gl.deleteProgram(program);
    throw new Error(`the driver refused a shader: ${log || 'it gave no reason'}`);
  }
  return program;
}
