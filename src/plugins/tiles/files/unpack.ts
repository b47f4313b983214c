import { Gunzip, Unzlib } from 'fflate';
import { Decompress } from 'fzstd';

/** Deflate packs at most about 1,000 to 1, so a slice of this size cannot unpack to much. */
const SLICE = 4096;
/** The window that any zstd decoder is expected to allow. */
const ZSTD_WINDOW = 1 << 23;

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let i = 0; i < bytes.length; i++) high = (high + (low = (low + bytes[i]) % 65521)) % 65521;
  return (high << 16) | low;
}

const CRC_STEPS = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ CRC_STEPS[(crc ^ bytes[i]) & 0xff];
  return ~crc;
}

/** The memory that a zstd frame asks for, which its decoder takes before it reads on. */
function windowOf(frame: Uint8Array): number {
  const flags = frame[4];
  if ((flags & 0x20) === 0) return (1 << Math.min(frame[5] >> 3, 20)) * 128 * (8 + (frame[5] & 7));
  const at = 5 + [0, 1, 2, 4][flags & 3];
  return frame.subarray(at, at + (1 << (flags >> 6))).reduceRight((sum, byte) => sum * 256 + byte, 0);
}

/** Unpacks data that must come to `size` bytes, and stops as soon as it comes to more. */
export function unpack(
  packed: Uint8Array,
  zstd: boolean,
  size: number,
  fail: (reason: string) => never,
): Uint8Array {
  const bytes = new Uint8Array(size);
  let [filled, parts] = [0, 0];
  const take = (part: Uint8Array): void => {
    if (filled + part.length > size) throw new Error('it holds more than its size says');
    // Each block of zstd costs a copy of the window.
    if (zstd && ++parts > 16 + size / 1024) throw new Error('it has too many blocks');
    bytes.set(part, filled);
    filled += part.length;
  };
  try {
    // As in Tiled, gzip and zlib are told apart by their contents.
    const gzip = packed[0] === 0x1f;
    if (zstd && packed[0] !== 0x28) throw new Error('it is not zstd');
    if (zstd && windowOf(packed) > Math.max(2 * size, ZSTD_WINDOW))
      throw new Error('it asks for too much memory');
    const stream = zstd ? new Decompress(take) : gzip ? new Gunzip(take) : new Unzlib(take);
    const step = zstd ? packed.length : SLICE;
    for (let at = 0; at < packed.length; at += step)
      stream.push(packed.subarray(at, at + step), at + step >= packed.length);
    if (filled < size) throw new Error('it holds less than its size says');
    const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
    if (!zstd && view.getInt32(packed.length - (gzip ? 8 : 4), gzip) !== (gzip ? crc32 : adler32)(bytes))
      throw new Error('its checksum is wrong');
  } catch (error) {
    fail((error as Error).message);
  }
  return bytes;
}
