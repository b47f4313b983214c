import * as check from '../../errors/check.js';
import { checkDefinition } from '../definition.js';
import type { GameDefinition } from '../definition.js';
import { supportOf } from './support.js';

/** How `loadGame` gets at files. */
export interface LoadOptions {
  /** Gives a file's bytes, or its text. Default: from the network in a page; in Node, from disk, relative to the current folder. */
  read?(url: string): Uint8Array | ArrayBuffer | string | Promise<Uint8Array | ArrayBuffer | string>;
}

/** Runs the `load` of each plugin that has yet to be loaded, and returns a definition that is ready for any number of games. */
export async function loadGame<
  State extends object,
  Params extends object,
  ImageName extends string,
  SoundName extends string,
>(
  definition: GameDefinition<State, Params, ImageName, SoundName>,
  options: LoadOptions = {},
): Promise<GameDefinition<State, Params, ImageName, SoundName>> {
  const call = 'loadGame';
  checkDefinition(call, definition);
  const { read } = check.options(call, options, ['read']);
  if (read !== undefined) check.callable(call, 'read', read);
  return supportOf(definition)?.load(definition, read) ?? definition;
}
