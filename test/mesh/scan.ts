// The reference for picks and for the order of drawing: it looks at every element, and keeps nothing.
import { vec3 } from 'escapement';
import { encloses, nearestAlong } from '../../src/spatial/hit-test.js';
import { Projection, VIEW_SIZE } from '../../src/systems/projection/projection.js';

const nearestFirst = (a, b) => a.depth - b.depth || b.id - a.id;

export function scan(game) {
  const { mesh } = game.engine.stage;
  const { camera3d: camera } = game;
  const { settings, data, line, rings } = mesh;
  const projection = new Projection(mesh, camera);
  projection.run();

  const [faceIds, lineIds, pointIds] = ['faces', 'lines', 'points'].map((kind) =>
    game.mesh[kind].map(({ id }) => id),
  );
  const depths = new Map();
  const planes = new Map(game.mesh.faces.map(({ id, centroid, normal }) => [id, { centroid, normal }]));
  for (const [id, { centroid, normal }] of planes) {
    const offset = vec3.subtract(centroid, vec3.of(...camera.position));
    const away = vec3.dot(normal, camera.mode === 'orthographic' ? camera.axis(2) : offset) > 0;
    depths.set(id, settings.cullBackFaces && away ? Infinity : vec3.dot(camera.axis(2), offset));
  }
  for (const id of [...lineIds, ...pointIds]) {
    const parents = mesh.parentsOf(id).map((parent) => depths.get(parent));
    const [a, b] = (mesh.lines.has(id) ? mesh.nodesOf(id) : [id, id]).map(
      (end) => projection.view[end * VIEW_SIZE + 2],
    );
    depths.set(id, parents.length > 0 ? Math.min(...parents) : (a + b) / 2);
  }
  const shown = [
    ...faceIds,
    ...lineIds.filter((id) => settings.showEdges || mesh.parentsOf(id).length === 0),
    ...(settings.showPoints ? pointIds : []),
  ].filter((id) => depths.get(id) < Infinity);
  const corners = new Map(shown.map((id) => [id, projection.clip(id, [])]));

  function order() {
    const all = shown.map((id) => depths.get(id));
    const farthest = Math.max(...all);
    const steps = 0xfffffff / (farthest - Math.min(...all) || 1);
    const step = (id) => Math.floor((farthest - depths.get(id)) * steps);
    return [...shown].sort((a, b) => step(a) - step(b));
  }

  function hitNode(id, { x, y }) {
    if (corners.get(id).length === 0) return undefined;
    const [ax, ay, aDepth, bx = ax, by = ay, bDepth = aDepth] = corners.get(id);
    const t = nearestAlong(x, y, ax, ay, bx, by);
    const [hitX, hitY] = [ax + (bx - ax) * t, ay + (by - ay) * t];
    const reach = mesh.points.has(id)
      ? settings.pickRadius
      : Math.max(settings.pickRadius, data.style.lineWidth[id]) / 2;
    if ((hitX - x) * (hitX - x) + (hitY - y) * (hitY - y) > reach * reach) return undefined;
    const depth =
      camera.mode === 'perspective' ? 1 / ((1 - t) / aDepth + t / bDepth) : aDepth + (bDepth - aDepth) * t;
    return { id, x: hitX, y: hitY, depth };
  }

  function hitFaces(faces, at) {
    const { origin, direction } = camera.ray(at.x, at.y);
    return faces
      .filter((id) => encloses(corners.get(id), 0, corners.get(id).length, at, 3))
      .map((id) => {
        const { centroid, normal } = planes.get(id);
        const reach = vec3.dot(vec3.subtract(centroid, origin), normal) / vec3.dot(direction, normal);
        return {
          id,
          depth: Number.isFinite(reach) ? reach * vec3.dot(direction, camera.axis(2)) : depths.get(id),
        };
      });
  }

  function pick(at, includeHidden, all) {
    const ids = shown.filter((id) => includeHidden || data.style.visible[id] !== 0);
    const faces = ids.filter((id) => planes.has(id));
    const [points, lines, covered] = [[], [], []];
    for (const id of ids) {
      const hit = !planes.has(id) && hitNode(id, at);
      if (!hit) continue;
      const hidden = hitFaces(faces, hit).some(
        (over) => over.depth < hit.depth * (1 - 1e-6) && !rings.view(over.id).includes(id),
      );
      (hidden ? covered : mesh.points.has(id) ? points : lines).push(hit);
    }
    const attached = (hit) => points.some(({ id }) => id === line.a[hit.id] || id === line.b[hit.id]);
    const bare = lines
      .filter((hit) => !attached(hit))
      .map((hit) => ({ ...hit, depth: hit.depth * (1 + 1e-6) }));
    return [
      [...points, ...bare],
      lines.filter(attached),
      [...hitFaces(faces, at), ...(all ? covered : [])],
    ].flatMap((hits) => hits.sort(nearestFirst).map(({ id }) => id));
  }

  return { order, pick, corners: [...corners.values()].filter(({ length }) => length > 0) };
}
