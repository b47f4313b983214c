// The program that a `VersionProcess` starts.
import type { Answer, Request } from './compare-process.js';
import { toFailure } from './compare-process.js';
import { Version } from './compare-version.js';

const version = new Version();

async function answer({ method, argument }: Request): Promise<Answer> {
  try {
    return { value: await version[method](argument as never) };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

process.on('message', (request: Request) => void answer(request).then((reply) => process.send?.(reply)));
// A timer of the game's must not keep it alive when the command has gone.
process.on('disconnect', () => process.exit());
