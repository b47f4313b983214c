/**
 * Puts a game in a page.
 * @module escapement/browser
 */
export { mount } from './mount.js';
export type { MountOptions, View } from './mount.js';
export type { RendererName } from './open-backend.js';
