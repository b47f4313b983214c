import { refuse } from '../../files/refuse.js';
import { unpack } from '../../files/unpack.js';

/** Reads a part of a file from front to back, and refuses to go past its end. Numbers are little-endian. */
export class Cursor {
  private at = 0;

  constructor(
    private readonly url: string,
    public place: string,
    private readonly data: Uint8Array,
  ) {}

  get left(): number {
    return this.data.length - this.at;
  }

  skip(length: number): this {
    if (length < 0 || length > this.left) this.damaged('it is cut short');
    this.at += length;
    return this;
  }

  bytes(length: number): Uint8Array {
    return this.data.subarray(this.at, this.skip(length).at);
  }

  part(length: number, place = this.place): Cursor {
    this.place = place;
    return new Cursor(this.url, place, this.bytes(length));
  }

  byte(): number {
    return this.data[this.skip(1).at - 1];
  }

  word(): number {
    return this.byte() + this.byte() * 0x100;
  }

  short(): number {
    return (this.word() << 16) >> 16;
  }

  dword(): number {
    return this.word() + this.word() * 0x10000;
  }

  /** UTF-8, or else Latin-1. */
  string(): string {
    const bytes = Array.from(this.bytes(this.word()));
    try {
      return decodeURIComponent(bytes.map((byte) => `%${byte.toString(16).padStart(2, '0')}`).join(''));
    } catch {
      return bytes.map((byte) => String.fromCharCode(byte)).join('');
    }
  }

  /** All that is left, as zlib data that must unpack to `size` bytes. It does not move on. */
  inflate(size: number): Uint8Array {
    return unpack(this.data.subarray(this.at), false, size, (reason) =>
      this.damaged(`its pixels cannot be unpacked (${reason})`),
    );
  }

  damaged(problem: string): never {
    return this.refuse(`${problem}. Save it again in Aseprite.`);
  }

  refuse(problem: string): never {
    return refuse(this.url, this.place, problem);
  }
}
