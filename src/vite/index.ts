export { escapement } from './plugin.js';
