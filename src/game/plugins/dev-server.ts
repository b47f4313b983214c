// What a page and `escapement/vite` agree on.

/** The header by which the dev server knows a request for a file as it is. */
export const ACCEPT = 'application/octet-stream, */*';

/** The event that carries the name of a file that has been saved. */
export const SAVED = 'escapement:saved';

export const USE_THE_PLUGIN =
  "Add escapement() from 'escapement/vite' to the plugins in vite.config.js, or keep the files in public/";
