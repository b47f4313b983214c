/** A torus of about `faces` triangles or quads, which fills most of the stage from `orbitAt`. */
export function torus(faces, quads = false) {
  const around = Math.round(Math.sqrt(faces / (quads ? 2 : 4)));
  const along = around * 2;
  const index = (i, j) => (i % along) * around + (j % around);
  const [positions, cells] = [[], []];
  for (let i = 0; i < along; i++) {
    for (let j = 0; j < around; j++) {
      const [u, v] = [(2 * Math.PI * i) / along, (2 * Math.PI * j) / around];
      const radius = 170 + 70 * Math.cos(v);
      positions.push([radius * Math.cos(u), 70 * Math.sin(v), radius * Math.sin(u)]);
      const [a, b, c, d] = [index(i, j), index(i, j + 1), index(i + 1, j + 1), index(i + 1, j)];
      if (quads) cells.push([a, b, c, d]);
      else cells.push([a, b, c], [a, c, d]);
    }
  }
  const obj = [
    ...positions.map((position) => `v ${position.join(' ')}`),
    ...cells.map((cell) => `f ${cell.map((corner) => corner + 1).join(' ')}`),
  ].join('\n');
  return { positions, cells, obj };
}

export const orbitAt = (tick) => ({ yaw: tick * 1.3, pitch: 35, distance: 520 });
