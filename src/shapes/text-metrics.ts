import type { TextLayout } from '../components/shape.js';
import { recordPart } from '../ecs/part.js';
import type { World } from '../ecs/world.js';
import { parseFont } from '../math/font.js';

/** How a host measures text in a CSS font. */
export type MeasureText = (font: string, text: string) => { width: number; ascent: number; descent: number };

/** What has been measured of one font, in the time between two changes to the page's fonts. */
export interface FontRecord {
  readonly font: string;
  readonly epoch: number;
  readonly ascent: number;
  readonly descent: number;
  readonly widths: Map<string, number>;
}

// Characters by their rough width in a sans-serif face, in ems. The rest are as wide as a digit.
const WIDTHS = [
  [0.22, "ijl'|"],
  [0.28, ' !,./:;I[\\]ft'],
  [0.33, '"()*-`r{}'],
  [0.5, 'Jcksvxyz'],
  [0.67, '&ABEFKPSTVXYZ'],
  [0.75, 'CDGHNOQRUw'],
  [0.88, '%@MWm'],
] as const;

/** Stands in for a host that cannot measure. */
const estimate: MeasureText = (font, text) => {
  const { size, family } = parseFont('label', font);
  const monospaced = /mono|courier/i.test(family);
  let ems = 0;
  for (const character of text) {
    ems +=
      character >= '\u2e80'
        ? 1
        : monospaced
          ? 0.6
          : (WIDTHS.find(([, group]) => group.includes(character))?.[0] ?? 0.56);
  }
  return { width: ems * size, ascent: size * 0.9, descent: size * 0.21 };
};

const rounded = (value: number): number => Math.round(value * 1000) / 1000 + 0;

/**
 * Measures text for the simulation, and remembers every answer, so that a re-run or a replay gets the same ones.
 * Digits are measured one by one, which keeps the record small when a score changes every tick.
 */
export class TextMetrics {
  readonly records = new Map<string, FontRecord>();
  /** `epoch` counts the times that the page's fonts have changed. */
  readonly state = { epoch: 0 };

  constructor(
    world: World,
    private readonly measure: MeasureText = estimate,
    known: readonly FontRecord[] = [],
  ) {
    world.keep(recordPart(this.state));
    for (const record of known)
      this.records.set(`${record.epoch} ${record.font}`, { ...record, widths: new Map(record.widths) });
  }

  /** `align` is 0 for left, 1 for centre and 2 for right. */
  layOut(text: string, font: string, align: number): TextLayout {
    const record = this.recordOf(font);
    const lines = text.split(/\r\n|[\r\n]/).map((line) => {
      const width = line.split(/(\d)/).reduce((sum, run) => sum + this.widthOf(record, run), 0);
      return { text: line, x: 0 - (width * align) / 2, width };
    });
    return {
      text,
      font,
      ascent: record.ascent,
      descent: record.descent,
      lineHeight: (record.ascent + record.descent) * 1.125,
      lines,
    };
  }

  private recordOf(font: string): FontRecord {
    const { epoch } = this.state;
    let record = this.records.get(`${epoch} ${font}`);
    if (!record) {
      const { ascent, descent } = this.measure(font, 'Mg');
      record = { font, epoch, ascent: rounded(ascent), descent: rounded(descent), widths: new Map() };
      this.records.set(`${epoch} ${font}`, record);
    }
    return record;
  }

  private widthOf({ font, widths }: FontRecord, run: string): number {
    let width = run === '' ? 0 : widths.get(run);
    if (width === undefined) widths.set(run, (width = rounded(this.measure(font, run).width)));
    return width;
  }
}
