// One shader draws everything, so that a batch may mix all kinds of shape. Edges are smoothed from distances,
// with no multisampling. It is compiled with only the modes that have been used, and the common modes get their
// distances in pixels, because software renderers pay for every branch, derivative and smooth varying.
import { SHEET_SLOTS } from '../../systems/render/sheet.js';
import { TEXT_SNAP, TIE_BREAK, UPRIGHT_TEXT } from '../backend.js';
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
  GRADIENT,
  GRADIENTS,
  ITEMS,
  PATCHES,
  PICTURE,
  POSE_STEP,
  ROUND,
  SLIVER,
  SQUARE,
  STAMP,
  STROKED,
  TILES,
  UPRIGHT_PICTURE,
  WHOLE_PIXELS,
} from './modes.js';
import {
  CLIP_FRAGMENT,
  GRADIENT_CORNER,
  GRADIENT_FRAGMENT,
  GRADIENT_VERTEX,
  has,
  MAX_CLIPS,
  PATCHES_FRAGMENT,
} from './paint-glsl.js';

const BOX_MODES = (1 << SQUARE) | (1 << PICTURE) | (1 << CRISP) | (1 << PATCHES) | (1 << STAMP);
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
  [CRISP]: `t = floor((floor(uv) + ${0.5 + TIE_BREAK}) * texels) + .5;`,
  [TILES]: 't = fract(uv) * p.zw;',
  [CRISP_TILES]: `t = floor(fract(uv + (abs(dx) + abs(dy)) * ${TIE_BREAK}) * p.zw) + .5;`,
  [PATCHES]: PATCHES_FRAGMENT,
};

const SAMPLE = 'c *= textureLod(u_atlas, (clamp(t, vec2(.5), p.zw - .5) + p.xy) * u_texel, 0.);';

const only = (modes: number, bit: number, code: string): string => (modes & (1 << bit) ? code : '');
const readsFlags = (modes: number): boolean => (modes & ((1 << GRADIENTS) | (1 << PATCHES))) !== 0;

function varyingsFor(modes: number, direction: string): string {
  const fades = modes & ((1 << FLAT) | (3 << TILES));
  return `${direction} vec2 uv; ${fades ? '' : 'flat'} ${direction} vec4 color; flat ${direction} int mode; flat ${direction} vec4 p;
${readsFlags(modes) ? `flat ${direction}` : ''} int flags;
${only(modes, CRISP, `flat ${direction}`)} vec2 texels;
${only(modes, GRADIENTS, `${direction} vec3 place;`)}
${only(modes, PATCHES, `flat ${direction} vec4 margins, source, tiles;`)}`;
}

/** See cuts.ts. */
const STAMP_VERTEX = `uvec4 cuts = u_cuts[slot >> 1];
uvec2 cut = (slot & 1) == 0 ? cuts.xy : cuts.zw;
mode = int(cut.x >> 28);
p = vec4((cut.xxyy >> uvec4(0, 14, 0, 16)) & uvec4(16383, 16383, 65535, 65535));`;

/** Keeps a fan's fringe as wide as it was made, however far it is stretched. */
const FAN_VERTEX = `if (mode == ${FAN} && uv.x < 0. && !${has(GRADIENT)}) {
  at += turn * a_down * (uv.x - uv.x / stretch);
  uv.x /= stretch;
}`;

/** Some modes have distances in pixels, which change as the pose stretches the item. */
const itemVertex = (modes: number): string => `at += turn * a_place.xy;
halves = vec4(a_place.zw, a_down);
uv = a_place.zw;
color = vec4(a_color.wzy, 1) * a_color.x;
p = a_p;
float stretch = sqrt(abs(determinant(turn)));
if (mode == ${DISC} || mode == ${FAN} || mode == ${SLIVER} || mode == ${SQUARE}) {
  if (mode != ${FAN}) uv *= stretch;
  p *= mode == ${SQUARE} ? vec4(stretch) : vec4(stretch, 1, 1, 1);
}
${only(modes, FAN, FAN_VERTEX)}
${only(modes, GRADIENTS, GRADIENT_VERTEX)}
${only(modes, PATCHES, 'margins = a_patches[0]; source = a_patches[1]; tiles = a_patches[2];')}`;

const TEXT_VERTEX = `if (${has(WHOLE_PIXELS)} && abs(turn[0].y) + abs(turn[1].x) < ${UPRIGHT_TEXT} && abs(abs(determinant(turn)) - 1.) < 1e-4)
  at = floor(at + ${TEXT_SNAP});`;

const vertexFor = (modes: number): string => `#version 300 es
layout(location=0) in vec4 a_place;
layout(location=1) in vec4 a_color;
layout(location=2) in float a_mode;
layout(location=3) in vec4 a_p;
layout(location=4) in vec2 a_down;
${only(modes, PATCHES, 'layout(location=5) in mat3x4 a_patches;')}
layout(std140) uniform Places { uvec4 u_places[${SHEET_SLOTS}]; };
layout(std140) uniform Axes { vec4 u_axes[${SHEET_SLOTS}]; };
${only(modes, STAMP, `layout(std140) uniform Cuts { uvec4 u_cuts[${SHEET_SLOTS / 2}]; };`)}
uniform vec2 u_scale, u_pixels;
uniform mat3x2 u_view;
uniform bool u_blended;
${varyingsFor(modes, 'out')}
void main() {
  int slot = (int(a_mode) & ${FLAG_STEP - 1}) >> ${Math.log2(POSE_STEP)};
  uvec4 pose = u_places[slot];
  mat2 turn = mat2(u_view) * mat2(u_axes[slot]);
  vec2 at = u_view * vec3(uintBitsToFloat(pose.xy), 1);
  int corner = (int(a_mode) & ${POSE_STEP - 1}) >> ${Math.log2(CORNER_STEP)};
  mode = int(a_mode) & ${CORNER_STEP - 1};
  flags = int(a_mode) >> ${Math.log2(FLAG_STEP)};
  vec4 halves = vec4(1, 0, 0, 1);
  uv = vec2(0);
  color = vec4(1);
  p = vec4(0);
  ${modes & (1 << STAMP) ? (modes & ITEMS ? `if (mode == ${STAMP}) {${STAMP_VERTEX}} else {${itemVertex(modes)}}` : STAMP_VERTEX) : itemVertex(modes)}
  vec4 tint = vec4((uvec4(${has(STROKED)} ? pose.w : pose.z) >> uvec4(24, 16, 8, 0)) & 255u) / 255.;
  color *= vec4(tint.rgb, 1) * tint.a;
  at *= u_pixels;
  ${modes & BOX_MODES ? `if (corner != 0) {vec2 center = at; ${BOX_CORNER} ${only(modes, GRADIENTS, GRADIENT_CORNER)}}` : ''}
  ${only(modes, PICTURE, TEXT_VERTEX)}
  gl_Position = turn[0] == vec2(0) ? vec4(2, 2, 0, 1) : vec4(at * u_scale + vec2(-1, 1), 0, 1);
}`;

function fragmentFor(parts: number): string {
  const modes = parts & ~((1 << STAMP) | ITEMS);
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

/** The uniform blocks, by their bindings. */
const BLOCKS = ['Places', 'Axes', 'Cuts'];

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
  BLOCKS.forEach((name, binding) => {
    const index = gl.getUniformBlockIndex(program, name);
    if (index !== gl.INVALID_INDEX) gl.uniformBlockBinding(program, index, binding);
  });
  return program;
}
