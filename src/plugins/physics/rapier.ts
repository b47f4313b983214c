import type * as Library from '@dimforge/rapier2d-deterministic-compat';

export type Rapier = typeof Library;
export type RapierWorld = Library.World;
export type RapierShape = Library.Shape;

/** Fetches Rapier, and compiles its WebAssembly. */
export async function loadRapier(): Promise<Rapier> {
  const rapier = await import('@dimforge/rapier2d-deterministic-compat');
  await rapier.init();
  return rapier;
}
