import { EscapementError } from 'escapement';

/** A file's name, for messages. */
export function nameOf(url: string): string {
  if (/^data:/i.test(url)) return 'a data URL';
  const name = url.split(/[?#]/)[0].replace(/^.*[/\\]/, '');
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** Throws for a file. `place` says where in it, such as `layer "Ground", column 3, row 4`, and may be empty. */
export function refuse(url: string, place: string, problem: string): never {
  throw new EscapementError('invalid-file', `${nameOf(url)}${place && `, ${place}`}: ${problem}`);
}
