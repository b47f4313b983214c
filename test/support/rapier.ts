import { vi } from 'vitest';

/** Gives the exports of each instance of Rapier's WebAssembly that is made from now on. Rapier does not. */
export function watchInstances() {
  const instances = [];
  const { instantiate } = WebAssembly;
  vi.spyOn(WebAssembly, 'instantiate').mockImplementation(async (...given) => {
    const made = await instantiate(...given);
    if (made.instance?.exports.rawphysicspipeline_new) instances.push(made.instance.exports);
    return made;
  });
  return instances;
}
