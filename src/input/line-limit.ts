import { lettersOf } from '../math/letters.js';
import { MAX_TYPED } from './events.js';

/** A line of text that the player is editing. */
export interface TypedLine {
  /** With whatever an input method has proposed so far. */
  readonly text: string;
  /** The selection, as offsets into `text`. Where they are equal, that is the caret. */
  readonly start: number;
  readonly end: number;
}

const fits = (text: string, maxLength: number): boolean =>
  text.length <= MAX_TYPED && lettersOf(text).length <= maxLength;

/** As much of `added` as fits between `head` and `tail`, in whole letters. An accent may join one that is there. */
export function fitBetween(head: string, added: string, tail: string, maxLength: number): string {
  const room = Math.max(maxLength - lettersOf(head + tail).length, 0);
  // Its first letter may join the head, and its last the tail.
  const letters = lettersOf(added).slice(0, room + 2);
  let excess = head.length + letters.join('').length + tail.length - MAX_TYPED;
  while (letters.length > 0 && (excess > 0 || !fits(head + letters.join('') + tail, maxLength)))
    excess -= (letters.pop() as string).length;
  return letters.join('');
}

/** Shortens an edit of the text `before` that has made it too long. What the edit put in is cut, and not what follows. */
export function limitEdit(before: string, edit: TypedLine, maxLength: number): TypedLine {
  const { text, start, end } = edit;
  if (fits(text, maxLength)) return edit;
  const cut = endOfInsertion(before, text, end);
  const tail = text.slice(cut);
  const head = fitBetween('', text.slice(0, cut), tail, maxLength);
  const moved = (at: number): number => (at < cut ? Math.min(at, head.length) : at - cut + head.length);
  return { text: head + tail, start: moved(start), end: moved(end) };
}

/** Where the new part of `after` ends. The caret decides where the texts leave a doubt, as when "A" is typed beside "A". */
function endOfInsertion(before: string, after: string, caret: number): number {
  const most = Math.min(before.length, after.length);
  let [prefix, suffix] = [0, 0];
  while (prefix < most && before[prefix] === after[prefix]) prefix++;
  while (suffix < most && before.at(-1 - suffix) === after.at(-1 - suffix)) suffix++;
  const earliest = after.length - suffix;
  // If nothing has been replaced, then all that was there must stay, wherever the caret has gone since.
  const latest = prefix + suffix >= before.length ? after.length - before.length + prefix : after.length;
  const wanted = caret < 0 ? (latest < after.length || prefix === before.length ? latest : earliest) : caret;
  const offset = Math.min(Math.max(wanted, earliest), latest);
  // Two letters may share a part, such as a skin tone or the first half of a surrogate pair.
  let boundary = 0;
  for (const letter of lettersOf(after)) {
    const next = boundary + letter.length;
    if (next > offset) return boundary === offset || next > latest ? boundary : next;
    boundary = next;
  }
  return boundary;
}
