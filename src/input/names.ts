import { show } from '../errors/error.js';
import { here } from '../errors/warnings.js';
import type { Warnings } from '../errors/warnings.js';
import { PAD_AXES, PAD_BUTTONS, POINTER_BUTTONS } from './devices.js';

const words = (prefix: string, list: string): string[] => list.split(' ').map((word) => prefix + word);
const DIGITS = '0 1 2 3 4 5 6 7 8 9';

/** The codes of a common keyboard. */
const KEYS = [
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
const NAMES = [...KEYS, ...POINTER_BUTTONS, ...PAD_BUTTONS, ...PAD_AXES];
/** What people write for a name, in lower case, where that is not just a part of it. */
const ALIASES = new Map(
  ' =Space|spacebar=Space|return=Enter|ctrl=ControlLeft|cmd=MetaLeft|option=AltLeft|+=Equal|-=Minus|,=Comma|.=Period|/=Slash|;=Semicolon|[=BracketLeft|]=BracketRight|`=Backquote|click=Pointer|mouse=Pointer|mouseleft=Pointer|pointerleft=Pointer|touch=Pointer|mouseright=PointerRight'
    .split('|')
    .map((pair) => pair.split('=') as [string, string]),
);

export const isDeviceName = (name: string): boolean =>
  NAMES.includes(name.replace(/^(Gamepad\w+):(\d|1[0-5])$/, '$1')) || RARE_KEYS.test(name);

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
  const known = [...actions, ...NAMES];
  const find = (test: (lower: string) => boolean): string | undefined =>
    known.find((each) => test(each.toLowerCase()));
  const plain = given.replace(/[\s_-]/g, '');
  return (
    ALIASES.get(given) ??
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

/** Every name that the game has asked about. One that is neither a device's nor an action gets a warning. */
export class InputNames {
  readonly asked = new Set<string>();
  private readonly actions = new Set<string>();
  private readonly doubted = new Map<string, Error>();

  /** `source` gives the code of `setup`, which may show an action that a later scene binds. */
  constructor(
    private readonly warnings: Warnings,
    private readonly source: () => string,
  ) {}

  note(name: string): string {
    // A game that makes names up as it goes must not fill the memory.
    if (this.asked.has(name) || this.asked.size > 1000) return name;
    this.asked.add(name);
    this.doubt(name);
    return name;
  }

  doubt(name: string): void {
    if (!isDeviceName(name) && !this.actions.has(name)) this.doubted.set(name, here());
  }

  isAction(name: string): boolean {
    return this.actions.has(name) && !isDeviceName(name);
  }

  noteAction(action: string): void {
    this.actions.add(action);
    this.doubted.delete(action);
    this.warnings.retract('unknown-input', action);
  }

  /** This waits until the game's code has returned, since its next line may bind the name. */
  judge(): void {
    if (this.doubted.size === 0) return;
    const bound = Array.from(this.source().matchAll(/\bbind\(\s*['"`]([^'"`]+)/g), ([, action]) => action);
    for (const [name, site] of this.doubted) {
      if (bound.includes(name)) continue;
      const meant = suggestName(name, this.actions);
      const remedy = meant
        ? `Did you mean ${show(meant)}?`
        : 'Use a code such as "KeyW" or "Space", or bind the action with input.bind.';
      this.warnings.add(
        'unknown-input',
        name,
        `No key, button or action is named ${show(name)}, so it is never down. ${remedy}`,
        site,
      );
    }
    this.doubted.clear();
  }
}
