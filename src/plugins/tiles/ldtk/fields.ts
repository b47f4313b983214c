import type { Data, Point } from 'escapement';
import type { Properties } from '../model.js';
import { Entry } from './entry.js';
import type { Project } from './project.js';

const MAX_DEPTH = 32;

/** The grid in which a field's points are counted: its top left in the level, and the size of a cell. */
export interface PointGrid extends Point {
  readonly size: number;
}

/** Freezes parsed JSON through and through. */
export function frozen(json: unknown, owner: Entry, depth = 0): Data {
  if (typeof json !== 'object' || json === null) return json as Data;
  if (depth > MAX_DEPTH) owner.refuse(`its data is nested more than ${MAX_DEPTH} deep. Flatten it.`);
  for (const each of Object.values(json)) frozen(each, owner, depth + 1);
  return Object.freeze(json) as Data;
}

function valueOf(project: Project, field: Entry, type: string, json: unknown, grid: PointGrid): unknown {
  if (json === null || !['Point', 'EntityRef', 'Tile'].includes(type)) return json;
  const value = new Entry(json, field.url, field.place);
  if (type === 'Point') {
    const [column, row] = [value.number('cx'), value.number('cy')];
    return { column, row, x: grid.x + (column + 0.5) * grid.size, y: grid.y + (row + 0.5) * grid.size };
  }
  if (type === 'EntityRef')
    return { id: value.text('entityIid'), level: project.levelNames.get(value.raw('levelIid')) ?? null };
  const tileSet = project.definition('tile set', value, 'tilesetUid').text('identifier');
  const [x, y, width, height] = ['x', 'y', 'w', 'h'].map((key) => value.number(key));
  return { tileSet, x, y, width, height };
}

/** The fields of a level or an entity. */
export function readFields(project: Project, owner: Entry, grid: PointGrid): Properties {
  const fields = owner.children('fieldInstances', 'field').map((field) => {
    const type = field.text('__type');
    const element = /^Array<(.*)>$/.exec(type)?.[1];
    const value =
      element === undefined
        ? valueOf(project, field, type, field.raw('__value'), grid)
        : field.list('__value').map((each) => valueOf(project, field, element, each, grid));
    return [field.text('__identifier'), frozen(value, field)] as const;
  });
  return Object.freeze(Object.fromEntries(fields));
}
