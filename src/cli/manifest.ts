import { readFileSync } from 'node:fs';

/** The folder of this copy of the package. */
export const PACKAGE_URL = new URL('../..', import.meta.url);

export const readManifest = (): Record<string, unknown> =>
  JSON.parse(readFileSync(new URL('package.json', PACKAGE_URL), 'utf8')) as Record<string, unknown>;
