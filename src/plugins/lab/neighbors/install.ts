import { Transform } from 'escapement';
import type { Game, PluginHost } from 'escapement';
import { checkOptions, isObject, must, POSITIVE } from '../../rules.js';
import type { Rule } from '../../rules.js';
import type { MakeNeighbors, NeighborsOptions } from './api.js';
import { Points } from './points.js';
import { QUERY, Search } from './search.js';

export type { MakeNeighbors };

const CALL = 'lab.neighbors';
const WRAP: Rule = [
  'true, false or { width, height }',
  (value) => typeof value === 'boolean' || isObject(value),
];

/** A plane is a torus of endless size. */
function sizeOf(game: Game, wrap: NeighborsOptions['wrap']): [width: number, height: number] {
  if (!wrap) return [Infinity, Infinity];
  if (wrap === true) return [game.width, game.height];
  const { width, height } = checkOptions(`${CALL}, in wrap`, wrap, { width: POSITIVE, height: POSITIVE });
  return [must(CALL, 'wrap.width', width, POSITIVE), must(CALL, 'wrap.height', height, POSITIVE)];
}

export function installNeighbors(game: Game, host: PluginHost): MakeNeighbors {
  const { world } = game;
  const column: Rule = [
    'a column, such as world.columns(Place).x',
    (value) => ArrayBuffer.isView(value) && typeof (value as Float64Array)[world.capacity] === 'number',
  ];
  return (among, options = {}) => {
    must(CALL, 'the first argument', among, QUERY);
    const given = checkOptions(CALL, options, { x: column, y: column, wrap: WRAP });
    const [width, height] = sizeOf(game, given.wrap);
    const { x, y } = given.x || given.y ? given : world.columns(Transform);
    const columns = { x: must(CALL, 'x', x, column)!, y: must(CALL, 'y', y, column)! };
    return new Search(game, host, among, new Points(columns, width, height));
  };
}
