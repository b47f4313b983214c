import type { Game, PluginHost, Shape } from 'escapement';
import { Body } from '../body.js';

/** Only a terrain serves both bodies and solids. A floor that was made for the wrong kind is an easy mistake. */
export function warnOfSolid(game: Game, host: PluginHost, id: number): void {
  const { type, sensor } = game.entity<Shape>(id).get(Body);
  if (type !== 'dynamic' || sensor) return;
  host.warn(
    `a Body overlaps a Solid, and passes through it, since only bodies and tile maps stop a Body. Give that \`with(Body, { type: 'static' })\` in place of Solid, or keep the two apart with a Collider's mask.`,
  );
}
