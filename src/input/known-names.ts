// The names that devices have, and what people write for them.
import { PAD_AXES, PAD_BUTTONS, POINTER_BUTTONS } from './devices.js';

const words = (prefix: string, list: string): string[] => list.split(' ').map((word) => prefix + word);
const DIGITS = '0 1 2 3 4 5 6 7 8 9';

/** The codes of a common keyboard. */
const keys = (): string[] => [
  ...words('Key', 'A B C D E F G H I J K L M N O P Q R S T U V W X Y Z'),
  ...words('Digit', DIGITS),
  ...words('Arrow', 'Left Right Up Down'),
  ...words(
    '',
    'Space Enter Escape Tab Backspace Delete Insert Home End PageUp PageDown CapsLock ContextMenu',
  ),
  ...words('', 'Minus Equal Comma Period Slash Backslash Semicolon Quote Backquote BracketLeft BracketRight'),
  ...words('', 'ShiftLeft ShiftRight ControlLeft ControlRight AltLeft AltRight MetaLeft MetaRight'),
];
const RARE_KEYS =
  /^(F([1-9]|[12]\d)|Lang[1-5]|Intl(Backslash|Ro|Yen)|(Numpad|Browser|Launch|Media|AudioVolume|Volume|OS)[A-Z\d]\w*|(Num|Scroll|Fn)Lock|(Non)?Convert|KanaMode|Hiragana|Katakana|PrintScreen|Pause|Help|Fn|Eject|Power|Sleep|WakeUp|Again|Copy|Cut|Find|Open|Paste|Props|Select|Undo|Unidentified)$/;
const names = (): string[] => [...keys(), ...POINTER_BUTTONS, ...PAD_BUTTONS, ...PAD_AXES];
/** What people write for a name, in lower case, where that is not just a part of it. */
const aliases = (): Map<string, string> =>
  new Map(
    ' =Space|spacebar=Space|return=Enter|ctrl=ControlLeft|cmd=MetaLeft|option=AltLeft|+=Equal|-=Minus|,=Comma|.=Period|/=Slash|;=Semicolon|[=BracketLeft|]=BracketRight|`=Backquote|click=Pointer|mouse=Pointer|mouseleft=Pointer|pointerleft=Pointer|touch=Pointer|mouseright=PointerRight'
      .split('|')
      .map((pair) => pair.split('=') as [string, string]),
  );

export const isDeviceName = (name: string): boolean =>
  names().includes(name.replace(/^(Gamepad\w+):(\d|1[0-5])$/, '$1')) || RARE_KEYS.test(name);

function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, i) => i);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let k = 0; k < b.length; k++)
      next.push(Math.min(next[k] + 1, row[k + 1] + 1, row[k] + (a[i] === b[k] ? 0 : 1)));
    row = next;
  }
  return row[b.length];
}

/** The name that was most likely meant. */
export function suggestName(name: string, actions: Iterable<string> = []): string | undefined {
  const given = name.toLowerCase().slice(0, 40);
  const known = [...actions, ...names()];
  const find = (test: (lower: string) => boolean): string | undefined =>
    known.find((each) => test(each.toLowerCase()));
  const plain = given.replace(/[\s_-]/g, '');
  return (
    aliases().get(given) ??
    (/^f\d\d?$/.test(given) ? given.toUpperCase() : undefined) ??
    find((lower) =>
      [plain, `key${plain}`, `digit${plain}`, `arrow${plain}`, `${plain}left`].includes(lower),
    ) ??
    find(
      (lower) =>
        plain.length > 2 && (lower.startsWith(plain) || lower === `arrow${plain.replace(/arrow$/, '')}`),
    ) ??
    find((lower) => plain.length > 3 && distance(plain, lower) <= (plain.length > 5 ? 2 : 1))
  );
}
