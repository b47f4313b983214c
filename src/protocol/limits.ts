// The limits that are part of the protocol, and so the same on every server. Those that a server can set are in rooms/limits.ts.

/** Of a client's message, in UTF-8. The longest `text` event fits, even with every character escaped. */
export const MAX_MESSAGE_BYTES = 32 * 1024;
/** Of a room's message. A number may take five times the space in the log that it took on its way there. */
export const MAX_ROOM_MESSAGE_BYTES = 256 * 1024;
/** In one message. */
export const MAX_ROWS = 256;
/** In one message. */
export const MAX_DIGESTS = 256;
export const MAX_PLAYERS = 16;
export const MAX_TICK_RATE = 10_000;
/** Characters in the name of a room, a game, a version, a key or a message, and in a password or a secret. */
export const MAX_NAME = 200;
/** Characters in a `text` or `edit` event. */
export const MAX_TEXT = 4096;
/** Levels of arrays and objects in params, and in a message's data. */
export const MAX_DEPTH = 32;
/** Of a pointer or a wheel, either way. Larger numbers could overflow in a game's sums, on everyone's screen. */
export const MAX_COORDINATE = 1e9;
/** A match ends here, since no replay is longer. */
export const MAX_TICKS = 10_000_000;

/** The length of a text in UTF-8. */
export function byteLength(text: string): number {
  let bytes = text.length;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit >= 0x80) bytes += unit < 0x800 || (unit >= 0xd800 && unit < 0xe000) ? 1 : 2;
  }
  return bytes;
}
