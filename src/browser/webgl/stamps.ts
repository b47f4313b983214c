import { SHEET_SLOTS } from '../../systems/render/sheet.js';
import { CORNER_STEP, POSE_STEP, STAMP } from './modes.js';

const QUAD = [0, 1, 2, 1, 3, 2];

/** The vertices of a sheet that has only stamps. Each says no more than its slot and its corner. */
export function createStamps(gl: WebGL2RenderingContext): WebGLVertexArrayObject {
  const array = gl.createVertexArray();
  const modes = new Float32Array(SHEET_SLOTS * 4).map(
    (_, i) => STAMP + (4 + (i & 3)) * CORNER_STEP + (i >> 2) * POSE_STEP,
  );
  const indices = new Uint32Array(SHEET_SLOTS * 6).map((_, i) => Math.floor(i / 6) * 4 + QUAD[i % 6]);
  gl.bindVertexArray(array);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, modes, gl.STATIC_DRAW);
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
  gl.enableVertexAttribArray(2);
  gl.vertexAttribPointer(2, 1, gl.FLOAT, false, 0, 0);
  return array;
}
