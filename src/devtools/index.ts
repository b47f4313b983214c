/**
 * The debugger. A build that does not import it holds none of it.
 * @module escapement/devtools
 */
export { attachDevtools } from './attach.js';
export type { Devtools, DevtoolsOptions } from './attach.js';
