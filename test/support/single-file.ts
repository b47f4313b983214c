import type { Plugin } from 'vite';

/** Compiles a `.sfc` file to its script, as the plugins of Vue and Svelte do theirs. */
export const singleFiles = (more: Partial<Plugin> = {}): Plugin => ({
  name: 'single-files',
  ...more,
  transform: (source, id) =>
    /\.sfc(\?|$)/.test(id) ? { code: /<script>([^]*)<\/script>/.exec(source)![1], map: null } : undefined,
});

export const withScript = (code: string): string =>
  `<template><p>Hello</p></template><script>${code}</script>`;
