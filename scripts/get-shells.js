// The shells of JavaScriptCore and SpiderMonkey, for the test that all engines agree.
import { aptInstall, canUseApt, findOnPath } from './system.js';

const SHELLS = {
  JavaScriptCore: { names: ['jsc'], debian: 'libjavascriptcoregtk-4.0-bin' },
  SpiderMonkey: { names: ['js102', 'js115', 'js128', 'js140'], debian: 'libmozjs-102-dev' },
};

/** The path of an engine's shell, which is installed if it is missing and can be. */
export function getShell(engine) {
  const { names, debian } = SHELLS[engine];
  if (!findOnPath(names) && canUseApt()) aptInstall([debian]);
  const path = findOnPath(names);
  if (!path)
    throw new Error(
      `${engine}'s shell (${names[0]}) is not on the PATH. On Debian it is in the package ${debian}.`,
    );
  return path;
}
