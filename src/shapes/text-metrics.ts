import type { TextLayout } from '../components/shape.js';
import { recordPart } from '../ecs/part.js';
import type { World } from '../ecs/world.js';
import { estimateFace, rounded } from './text-estimate.js';
import type { Face } from './text-estimate.js';
import { layOut } from './text-layout.js';
import type { TextStyle } from './text-layout.js';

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

/** Until the records are about this many characters long, they take everything, which spares asking what is read. */
const SMALL_RECORD = 8192;
const MAX_CACHED = 8192;

/** Measures text, and records the answers that the simulation may depend on, so that a re-run or a replay gets the same ones. */
export class TextMetrics {
  readonly records = new Map<string, FontRecord>();
  /** `epoch` counts the times that the page's fonts have changed. */
  readonly state = { epoch: 0 };
  private readonly estimates = new Map<string, Face>();
  private readonly cache = new Map<string, number>();
  private size = 0;

  /** A run that began `estimated`, without a page, has nothing to record until its fonts change. */
  constructor(
    private readonly world: World,
    readonly measure: MeasureText | undefined,
    known: readonly FontRecord[],
    public estimated: boolean,
  ) {
    world.keep(recordPart(this.state));
    for (const record of known) {
      this.records.set(this.keyOf(record.font, record.epoch), { ...record, widths: new Map(record.widths) });
      for (const run of record.widths.keys()) this.size += run.length + 10;
    }
  }

  get isEstimating(): boolean {
    return this.estimated && this.state.epoch === 0;
  }

  /** Whether the font's ascent and descent are in the record. */
  knows(font: string): boolean {
    return this.records.has(this.keyOf(font));
  }

  estimate(style: TextStyle): TextLayout {
    return layOut(this.estimateOf(style.font), style);
  }

  /** With `read`, the game is about to depend on the result. */
  layOut(style: TextStyle, read: boolean): TextLayout {
    if (this.isEstimating) return this.estimate(style);
    const { font } = style;
    const keep = read || this.size < SMALL_RECORD || !this.world.rules.hashesEstimatedLabels;
    const { ascent, descent, widths } = this.recordOf(font, keep);
    let unrecorded = !this.knows(font);
    const widthOf = (run: string): number => {
      let width = widths.get(run);
      if (width !== undefined) return width;
      width = this.measureWidth(font, run);
      if (keep) {
        widths.set(run, width);
        this.size += run.length + 10;
      } else unrecorded = true;
      return width;
    };
    const layout = layOut({ ascent, descent, widthOf }, style);
    return unrecorded ? { ...layout, unrecorded } : layout;
  }

  private keyOf(font: string, epoch = this.state.epoch): string {
    return `${epoch} ${font}`;
  }

  private recordOf(font: string, keep: boolean): FontRecord {
    let record = this.records.get(this.keyOf(font));
    if (record) return record;
    const { ascent, descent } = this.measure?.(font, 'Mg') ?? this.estimateOf(font);
    const { epoch } = this.state;
    record = { font, epoch, ascent: rounded(ascent), descent: rounded(descent), widths: new Map() };
    if (keep) {
      this.records.set(this.keyOf(font), record);
      this.size += font.length + 70;
    }
    return record;
  }

  private measureWidth(font: string, run: string): number {
    const { measure } = this;
    if (!measure) return this.estimateOf(font).widthOf(run);
    return cached(this.cache, `${this.keyOf(font)}\n${run}`, () => rounded(measure(font, run).width));
  }

  private estimateOf(font: string): Face {
    return cached(this.estimates, font, () => estimateFace(font));
  }
}

function cached<T>(cache: Map<string, T>, key: string, make: () => T): T {
  if (cache.size > MAX_CACHED) cache.clear();
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make()));
  return value;
}
