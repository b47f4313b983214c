// Reading text as people save it, with no help from the host: JavaScript shells have no TextDecoder.
import * as check from '../errors/check.js';

/** The contents of a file: its text, or its bytes in UTF-8 or UTF-16. */
export type FileContents = string | ArrayBuffer | ArrayBufferView;

/** Writes the code units of UTF-8 to `units`, and returns how many. A stray byte becomes U+FFFD. */
function fromUtf8(bytes: Uint8Array, units: Uint16Array): number {
  let count = 0;
  for (let i = 0; i < bytes.length;) {
    const lead = bytes[i++];
    let rest = lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
    let code = lead < 0x80 ? lead : rest === 0 ? 0xfffd : lead & (0x3f >> rest);
    for (; rest > 0 && (bytes[i] & 0xc0) === 0x80; rest--) code = (code << 6) | (bytes[i++] & 0x3f);
    if (rest > 0) code = 0xfffd;
    if (code > 0xffff) units[count++] = 0xd7c0 + (code >> 10);
    units[count++] = code > 0xffff ? 0xdc00 + (code & 0x3ff) : code;
  }
  return count;
}

// Without a byte-order mark, UTF-16 shows by the zero half of its first character.
const isLittle = ([a, b]: Uint8Array): boolean => (a === 0xff && b === 0xfe) || (a !== 0 && b === 0);
const isBig = ([a, b]: Uint8Array): boolean => (a === 0xfe && b === 0xff) || (a === 0 && b > 0);

function decode(bytes: Uint8Array): string {
  const [little, big] = [isLittle(bytes), isBig(bytes)];
  const units = new Uint16Array(bytes.length);
  const count = little || big ? bytes.length >> 1 : fromUtf8(bytes, units);
  if (little || big)
    for (let i = 0; i < count; i++)
      units[i] = bytes[i * 2 + (big ? 1 : 0)] | (bytes[i * 2 + (big ? 0 : 1)] << 8);
  let text = '';
  for (let i = 0; i < count; i += 8192)
    text += Reflect.apply(
      String.fromCharCode,
      undefined,
      units.subarray(i, Math.min(i + 8192, count)),
    ) as string;
  return text;
}

/** The text of a file, without its byte-order mark. It may have `most` bytes, or as UTF-16, that many characters. */
export function readText(call: string, contents: FileContents, most: number): string {
  let source: string | Uint8Array;
  if (typeof contents === 'string') source = contents;
  else if (ArrayBuffer.isView(contents))
    source = new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
  else if (typeof contents?.byteLength === 'number') source = new Uint8Array(contents);
  else return check.expected(call, 'the file', 'its text or its bytes', contents);
  check.limit(
    call,
    'bytes in a file',
    source.length,
    typeof source !== 'string' && (isLittle(source) || isBig(source)) ? mostOnDisk(most) : most,
  );
  return (typeof source === 'string' ? source : decode(source)).replace(/^\ufeff+/, '');
}

/** The size of a file of `most` characters that has been saved as UTF-16. */
export const mostOnDisk = (most: number): number => 2 * most + 2;

/** How many bytes a text takes as UTF-8. It must have no lone surrogate, as JSON never does. */
export function utf8Length(text: string): number {
  let bytes = text.length;
  if (!/[^\0-\x7f]/.test(text)) return bytes;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 0x7f) bytes += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return bytes;
}

/** Whether a file's text is what git leaves in place of a large file that its extension LFS has not fetched. */
export const isLfsPointer = (text: string): boolean => text.startsWith('version https://git-lfs');
