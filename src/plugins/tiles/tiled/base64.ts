import type { Item } from './item.js';

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

export function fromBase64(text: string, item: Item): Uint8Array {
  const digits = text.replace(/\s+/g, '').replace(/==?$/, '');
  const stray = /[^A-Za-z\d+/]/.exec(digits);
  if (stray) item.refuse(`its base64 data holds "${stray[0]}". Save the file again in Tiled.`);
  const values = new Uint8Array(128);
  for (let i = 0; i < 64; i++) values[DIGITS.charCodeAt(i)] = i;
  const bytes = new Uint8Array(Math.floor((digits.length * 3) / 4));
  for (let i = 0, at = 0, bits = 0; i < digits.length; i++) {
    bits = (bits << 6) | values[digits.charCodeAt(i)];
    if (i & 3) bytes[at++] = bits >> (6 - 2 * (i & 3));
  }
  return bytes;
}
