// The Wavefront OBJ format, as far as it describes points, lines and faces.
import type { MeshData } from '../components/mesh-data.js';
import { FaceData, LineData, PointData } from '../components/mesh.js';
import { fail, show } from '../errors/error.js';
import { readText } from '../math/text.js';
import type { FileContents } from '../math/text.js';
import { MAX_VERTICES } from '../shapes/polygon.js';
import { isObjKeyword, otherFormat } from './obj-detect.js';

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

/** Unless `strict`, any text without OBJ statements is an empty model. */
export function parseObj(contents: FileContents, strict: boolean): Model {
  const call = 'mesh.loadObj';
  const text = readText(call, contents, MAX_OBJ_BYTES);
  if (text.includes('\0'))
    fail(
      'invalid-obj',
      call,
      strict
        ? 'this is not text, so it is not OBJ. If it is a binary model such as STL, PLY, GLB or FBX, export it as OBJ; if it is UTF-16, pass its bytes.'
        : 'this is not text. If the file is UTF-16, pass its bytes; otherwise export the model as OBJ.',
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

  let first = true;
  let stranger: [keyword: string, line: number] | undefined;
  const identify = (words: string[], line: number): void => {
    if (words[0] === '') return;
    const format = first && otherFormat(words.join(' '));
    if (format) fail('invalid-obj', call, `this is not OBJ, but ${format}.`);
    first = false;
    if (!isObjKeyword(words[0])) stranger ??= [words[0], line];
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
    const words = statement.trim().split(/\s+/);
    if (strict) identify(words, begins);
    read(words, begins);
    statement = '';
    begins = line + 1;
  }
  // Tools add statements of their own, so an unknown one counts only against a file with no geometry.
  if (stranger && coordinates.length === 0)
    refuse(
      stranger[1],
      `${show(stranger[0])} is not an OBJ statement, and the file has no vertices. Export the model as Wavefront OBJ.`,
    );
  for (const [index, line] of highs) {
    if (index * 3 >= coordinates.length)
      refuse(line, `there is no vertex ${index + 1}: the file has ${coordinates.length / 3}.`);
  }
  return model;
}

/** A mirror turns faces inside out, so their corners are put in the opposite order. The first stays first. */
const rewound = (corners: number[]): number[] => corners.map((_, i) => corners.at(-i) as number);

/** The same model in coordinates of the other handedness. */
export const mirrored = ({ coordinates, faces, polylines }: Model): Model => ({
  coordinates: coordinates.map((value, i) => (i % 3 === 2 ? 0 - value : value)),
  faces: faces.map(rewound),
  polylines,
});

/** How many different lines a model's faces and polylines have. */
export function countLines({ coordinates, faces, polylines }: Model): number {
  const count = coordinates.length / 3;
  const lines = new Set<number>();
  const add = (a: number, b: number): unknown => lines.add(Math.min(a, b) * count + Math.max(a, b));
  for (const face of faces) face.forEach((index, i) => add(index, face.at(i - 1) as number));
  for (const polyline of polylines) polyline.forEach((index, i) => i > 0 && add(index, polyline[i - 1]));
  return lines.size;
}

/** Lines that belong to a face are implied by it, so only the others are written. */
export function formatObj(mesh: MeshData, mirror: boolean): string {
  const { world } = mesh.data;
  const { x, y, z } = mesh.point;
  const points = [...world.idsWith(PointData)];
  const numbers = new Map(points.map((id, i) => [id, i + 1]));
  const list = (ids: number[]): string => ids.map((id) => numbers.get(id)).join(' ');
  return [
    ...points.map((id) => `v ${x[id]} ${y[id]} ${mirror ? -z[id] : z[id]}\n`),
    ...Array.from(
      world.idsWith(FaceData),
      (id) => `f ${list(mirror ? rewound(mesh.pointsOf(id)) : mesh.pointsOf(id))}\n`,
    ),
    ...Array.from(world.idsWith(LineData), (id) =>
      mesh.facesOfLine.length[id] > 0 ? '' : `l ${list(mesh.nodesOf(id))}\n`,
    ),
  ].join('');
}
