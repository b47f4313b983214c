import type { Color } from 'escapement';
import { checkOptions, COLOR, NON_NEGATIVE, POSITIVE } from '../rules.js';
import type { Rule } from '../rules.js';

/** The look of all widgets. */
export interface Theme {
  /** A CSS font family, or a list of them. */
  readonly font: string;
  /** The size of the font. Widgets are 2.5 times as high. */
  readonly size: number;
  readonly corner: number;
  /** The space between widgets. Twice as much lies inside a panel, and along the stage's edges. */
  readonly gap: number;
  readonly text: Color;
  /** Text that matters less, such as a placeholder. */
  readonly muted: Color;
  readonly accent: Color;
  /** Text on the accent. */
  readonly onAccent: Color;
  readonly panel: Color;
  /** What stands out from a panel, such as a button; and what is sunk into it, such as a field. */
  readonly raised: Color;
  readonly sunken: Color;
  readonly border: Color;
  /** The ring round the widget that has the focus. */
  readonly focus: Color;
  /** What a `backdrop` lays over the stage. */
  readonly backdrop: Color;
}

const DEFAULT_THEME: Theme = {
  font: 'system-ui, sans-serif',
  size: 18,
  corner: 10,
  gap: 12,
  text: '#f3f1fa',
  muted: '#a9accb',
  accent: '#f5b942',
  onAccent: '#2b1d04',
  panel: '#1e2139',
  raised: '#3a4070',
  sunken: '#12142a',
  border: '#535a94',
  focus: '#4fb8ff',
  backdrop: '#090a18b8',
};

/** Lengths are added and multiplied once a widget's shapes are made, and must not overflow then. */
const bounded = ([what, test]: Rule): Rule => [
  `${what}, and under 1e150`,
  (value) => test(value) && (value as number) < 1e150,
];
export const LENGTH = bounded(POSITIVE);
export const SPACING = bounded(NON_NEGATIVE);

export const FONT_SIZE: Rule = [
  'from 0.000001 to 2048',
  (value: unknown): boolean => typeof value === 'number' && value >= 1e-6 && value <= 2048,
];

export function toTheme(given: Partial<Theme>): Theme {
  checkOptions<Partial<Theme>>('ui', given, {
    font: [
      'a font family, such as "Georgia, serif"',
      (value) => typeof value === 'string' && /^\s*[^\s\d]/.test(value) && !/\dpx/.test(value),
    ],
    size: POSITIVE,
    corner: SPACING,
    gap: SPACING,
    ...{ text: COLOR, muted: COLOR, accent: COLOR, onAccent: COLOR, panel: COLOR, raised: COLOR },
    ...{ sunken: COLOR, border: COLOR, focus: COLOR, backdrop: COLOR },
  });
  return {
    ...DEFAULT_THEME,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };
}

export const fontOf = (theme: Theme, size = theme.size, weight = 600): string =>
  `${weight} ${size}px ${theme.font}`;
export const heightOf = (theme: Theme): number => Math.round(theme.size * 2.5);
