// Rapier is an optional dependency, so it is imported late, and no public declaration may name its types.
import type * as Library from '@dimforge/rapier2d-deterministic-compat';

export type Rapier = typeof Library;
export type RapierWorld = Library.World;
export type RapierShape = Library.Shape;

/** As in package.json. Another version steps differently, so replays made with this one would fail. */
const VERSION = '0.20.0';
const INSTALL = `npm install --save-exact @dimforge/rapier2d-deterministic-compat@${VERSION}`;

/** Where Rapier's `init` has the promise of its one call. Copies of the engine may share a Rapier, and so this too. */
const STARTED = /* @__PURE__ */ Symbol.for('escapement.rapier');

/** Rapier makes a decoder when it is imported, and reads only ASCII with it: its version, and its errors. */
class AsciiDecoder {
  decode(bytes: Uint8Array = new Uint8Array()): string {
    return String.fromCharCode(...bytes);
  }
}

const reasonOf = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).replace(/\.$/, '');

async function importRapier(): Promise<Rapier> {
  const isBareShell = !Reflect.get(globalThis, 'TextDecoder');
  if (isBareShell) Reflect.set(globalThis, 'TextDecoder', AsciiDecoder);
  try {
    return await import('@dimforge/rapier2d-deterministic-compat');
  } catch (cause) {
    const problem = /MODULE_NOT_FOUND$/.test(String((cause as { code?: unknown } | undefined)?.code))
      ? 'Rapier, an optional dependency, is not installed. Run'
      : `Rapier could not be fetched (${reasonOf(cause)}). Check the connection and reload the page. If it is not installed, run`;
    throw new Error(`${problem}: ${INSTALL}`, { cause });
  } finally {
    if (isBareShell) Reflect.deleteProperty(globalThis, 'TextDecoder');
  }
}

function whyNotCompiled(cause: unknown): string {
  if (typeof WebAssembly === 'undefined')
    return 'Rapier needs WebAssembly, which is missing or switched off here. Switch it on, or use another browser.';
  const remedy = /content.security|\bCSP\b|unsafe-eval/i.test(reasonOf(cause))
    ? "The page's content security policy forbids it: add 'wasm-unsafe-eval' to its script-src."
    : "If the page has a content security policy, its script-src needs 'wasm-unsafe-eval'.";
  return `Rapier's WebAssembly did not start (${reasonOf(cause)}). ${remedy}`;
}

/** Calls of `init` that overlap each make an instance, and the later takes the memory from under the earlier's worlds. */
async function start(rapier: Rapier): Promise<void> {
  const init: Rapier['init'] & { [STARTED]?: Promise<void> } = rapier.init;
  try {
    await (init[STARTED] ??= init());
  } catch (cause) {
    delete init[STARTED];
    throw new Error(whyNotCompiled(cause), { cause });
  }
}

/** Rapier times each step, even with its profiler off, by the `performance` that its first step finds. */
function stopItsClock(rapier: Rapier): void {
  const real = Reflect.getOwnPropertyDescriptor(globalThis, 'performance');
  const world = new rapier.World({ x: 0, y: 0 });
  Reflect.defineProperty(globalThis, 'performance', { value: { now: () => 0 }, configurable: true });
  try {
    world.step();
  } finally {
    if (real) Reflect.defineProperty(globalThis, 'performance', real);
    else Reflect.deleteProperty(globalThis, 'performance');
    world.free();
  }
}

/** Fetches Rapier, and compiles its WebAssembly, once for all games. */
export async function loadRapier(): Promise<Rapier> {
  const rapier = await importRapier();
  await start(rapier);
  if (rapier.version() !== VERSION)
    throw new Error(
      `Rapier ${rapier.version()} is installed, but only ${VERSION} gives the same results as other copies of the game. Run: ${INSTALL}`,
    );
  stopItsClock(rapier);
  return rapier;
}
