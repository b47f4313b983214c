// The Wavefront OBJ format, as far as it describes points, lines and faces.
import { FaceData, LineData, PointData } from '../components/mesh.js';
import { fail, show } from '../errors/error.js';
import { readText } from '../math/text.js';
import type { FileContents } from '../math/text.js';
import type { MeshData } from '../spatial/mesh-data.js';
import { MAX_VERTICES } from './polygon.js';

export const MAX_OBJ_BYTES = 64 * 1024 * 1024;

export interface Model {
  /** x, y, z per point. */
  readonly coordinates: number[];
  /** Indices from 0. No index follows itself, and a face has three or more. */
  readonly faces: number[][];
  readonly polylines: number[][];
}

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const REFERENCE = /^[+-]?\d+(?:\/(?:[+-]?\d+)?){0,2}$/;

export function parseObj(contents: FileContents): Model {
  const call = 'mesh.loadObj';
  const text = readText(call, contents, MAX_OBJ_BYTES);
  if (text.includes('\0'))
    fail(
      'invalid-obj',
      call,
      'this is not text. If the file is UTF-16, pass its bytes; otherwise export the model as OBJ.',
    );
  const model: Model = { coordinates: [], faces: [], polylines: [] };
  const { coordinates } = model;
  // A statement may refer ahead, so the highest indices are checked at the end.
  const highs: [index: number, line: number][] = [];
  const refuse = (line: number, problem: string): never =>
    fail('invalid-obj', call, `line ${line}: ${problem}`);

  const indexOf = (word: string, line: number): number => {
    const given = REFERENCE.test(word) ? parseInt(word, 10) : 0;
    const index = given < 0 ? coordinates.length / 3 + given : given - 1;
    if (index < 0)
      refuse(
        line,
        `${show(word)} is not the number of a vertex. They count from 1, or back from -1; there are ${coordinates.length / 3} so far.`,
      );
    if (index * 3 >= coordinates.length) highs.push([index, line]);
    return index;
  };

  const read = ([keyword, ...words]: string[], line: number): void => {
    if (keyword === 'v') {
      if (words.length < 3) refuse(line, `a vertex needs x, y and z, but has ${words.length} numbers.`);
      const bad = words.find((word) => !NUMBER.test(word) || !Number.isFinite(Number(word)));
      if (bad !== undefined) refuse(line, `${show(bad)} is not a finite number. Write it like -1.5 or 2e-3.`);
      coordinates.push(Number(words[0]), Number(words[1]), Number(words[2]));
    } else if (keyword === 'f' || keyword === 'l') {
      const least = keyword === 'f' ? 3 : 2;
      if (words.length < least || words.length > MAX_VERTICES)
        refuse(
          line,
          `"${keyword}" needs from ${least} to ${MAX_VERTICES} vertices, but has ${words.length}.`,
        );
      const indices = words
        .map((word) => indexOf(word, line))
        .filter((index, i, all) => index !== all[i - 1]);
      if (keyword === 'f' && indices.length > 1 && indices[0] === indices.at(-1)) indices.pop();
      (keyword === 'f' && indices.length >= 3 ? model.faces : model.polylines).push(indices);
    }
  };

  let statement = '';
  let begins = 1;
  const lineEnd = /\r\n?|\n|$/g;
  for (let line = 1, at = 0; at <= text.length; line++) {
    const match = lineEnd.exec(text) as RegExpExecArray;
    const content = text.slice(at, match.index).split('#', 1)[0].trim();
    lineEnd.lastIndex = at = match.index + (match[0].length || 1);
    // A path in a skipped statement may end in a backslash without meaning to go on.
    const goesOn = content.endsWith('\\') && (statement !== '' || !/^(?:mtllib|usemtl|o|g)\s/.test(content));
    statement += goesOn ? `${content.slice(0, -1)} ` : content;
    if (goesOn && at <= text.length) continue;
    read(statement.trim().split(/\s+/), begins);
    statement = '';
    begins = line + 1;
  }
  for (const [index, line] of highs) {
    if (index * 3 >= coordinates.length)
      refuse(line, `there is no vertex ${index + 1}: the file has ${coordinates.length / 3}.`);
  }
  return model;
}

/** Lines that belong to a face are implied by it, so only the others are written. */
export function formatObj(mesh: MeshData): string {
  const { world } = mesh.data;
  const { x, y, z } = mesh.point;
  const points = [...world.idsWith(PointData)];
  const numbers = new Map(points.map((id, i) => [id, i + 1]));
  const list = (ids: number[]): string => ids.map((id) => numbers.get(id)).join(' ');
  return [
    ...points.map((id) => `v ${x[id]} ${y[id]} ${z[id]}\n`),
    ...Array.from(world.idsWith(FaceData), (id) => `f ${list(mesh.pointsOf(id))}\n`),
    ...Array.from(world.idsWith(LineData), (id) =>
      mesh.facesOfLine.length[id] > 0 ? '' : `l ${list(mesh.nodesOf(id))}\n`,
    ),
  ].join('');
}
