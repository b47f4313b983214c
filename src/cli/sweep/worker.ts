// A worker thread: it is sent one job at a time, and answers each with a Reply.
import { setImmediate } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import type { GameDefinition } from '../../game/definition.js';
import { loadGame } from '../../game/plugins/load.js';
import { LOADED, loadedOf } from '../../game/plugins/loaded.js';
import { importCode } from '../load-game.js';
import { assetReader } from '../read-asset.js';
import type { Job, Outcome } from './plan.js';
import type { Reply } from './pool.js';
import type { Factory, Program } from './program.js';
import { messageOf, runJob } from './run-job.js';

const { path, code, files } = workerData as Program;
const { default: evaluate } = await importCode<Factory>(code);
const readAsset = assetReader(path);
const read = async (url: string): Promise<Uint8Array | ArrayBuffer> =>
  files.get(url)?.slice() ?? readAsset(url);
let previous: GameDefinition | undefined;

/** A bound function hides its source. */
const mayBeTheGames = (source: string): boolean => code.includes(source) || source.includes('[native code]');

/**
 * The game with its module's variables as new, so that no run depends on those before it. The engine's plugins keep
 * what they have loaded. A `load` in the game's own code may set such variables, and so runs again.
 */
async function freshDefinition(): Promise<GameDefinition> {
  const definition = (await evaluate()).default as GameDefinition;
  const kept = (definition.plugins ?? []).flatMap((plugin) => {
    const [, loaded] = [...loadedOf(previous ?? {})].find(([{ name }]) => name === plugin.name) ?? [];
    return loaded && !mayBeTheGames(String(plugin.load)) ? [[plugin, loaded] as const] : [];
  });
  const reused = kept.length > 0 && { assets: previous?.assets, [LOADED]: new Map(kept) };
  return (previous = await loadGame({ ...definition, ...reused }, { read }));
}

// The engine warns once in each game, which would be thousands of times.
const warnings: string[] = [];
const { warn } = console;
console.warn = (...parts: unknown[]) =>
  typeof parts[0] === 'string' && parts[0].startsWith('Escapement: ')
    ? void warnings.push(parts[0])
    : warn(...parts);

// What the host's timers do may come in any later run, and so must not decide a row.
process.on('uncaughtException', (error) => warnings.push(`Outside any tick: ${messageOf(error)}`));

/** Waits until what the game has logged is out, so that it neither piles up nor ends with the thread. */
const drained = (stream: NodeJS.WriteStream): unknown =>
  stream.writableLength > 0 && new Promise((done) => stream.write('', done));

async function answer(job: Job): Promise<void> {
  let outcome: Outcome;
  try {
    outcome = runJob(await freshDefinition(), job);
  } catch (error) {
    outcome = { samples: [], error: { message: messageOf(error) } };
  }
  await Promise.all([setImmediate(), drained(process.stdout), drained(process.stderr)]);
  parentPort?.postMessage({ outcome, warnings: warnings.splice(0) } satisfies Reply);
}

parentPort?.on('message', (job: Job) => void answer(job));
parentPort?.postMessage({ warnings: [] } satisfies Reply);
