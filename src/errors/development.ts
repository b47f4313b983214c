/** False in a production build by vite, which then drops the checks that serve only a game's author. */
export const DEVELOPMENT = !import.meta.env?.PROD;
