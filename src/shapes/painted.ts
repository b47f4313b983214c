import { Blending, BLENDS, BY_COLOR, BY_GRADIENT } from '../components/paint.js';
import type { Ramp } from '../components/paint.js';
import { GROUP, IMAGE, KINDS, LINE, PEN } from '../components/shape.js';
import type { Component } from '../ecs/component.js';
import * as check from '../errors/check.js';
import { fail } from '../errors/error.js';
import { fromRamp, toRamp } from './gradient.js';
import type { Gradient } from './gradient.js';
import { Layered } from './layered.js';
import type { Stage } from './stage.js';

/** How a shape's colours combine with what lies behind it. */
export type Blend = (typeof BLENDS)[number];

/** The options that say how a shape is painted, beyond its colours. */
export interface PaintOptions {
  /** Painted in place of the fill of a rect, oval, circle, arc, polygon or label. */
  gradient?: Gradient | null;
  /** `'add'` lightens what lies behind, and `'multiply'` darkens it. Default: `'normal'`, which follows its group. */
  blend?: Blend;
}

export const PAINT_OPTIONS = ['gradient', 'blend'] as const;

function rampFor(call: string, kind: number, gradient: Gradient | null): Ramp | undefined {
  if (gradient === null) return undefined;
  if ([LINE, PEN, IMAGE, GROUP].includes(kind))
    fail(
      'invalid-value',
      call,
      `this ${KINDS[kind]} has no fill for a gradient. Use a rect, oval, circle, arc, polygon or label.`,
    );
  return toRamp(call, gradient);
}

function setRamp({ data }: Stage, id: number, ramp: Ramp | undefined): void {
  data.ramps.set(id, ramp);
  data.style.filled[id] = (data.style.filled[id] & BY_COLOR) | (ramp ? BY_GRADIENT : 0);
  data.styles.changed(id);
}

/** Checks the options. Returns what gives them to a new shape, or nothing if there are none. */
export function preparePaint(
  stage: Stage,
  call: string,
  kind: number,
  { gradient = null, blend: mode = 'normal' }: PaintOptions,
): ((id: number) => void) | undefined {
  if (gradient === null && mode === 'normal') return undefined;
  const ramp = rampFor(call, kind, gradient);
  check.oneOf(call, 'blend', mode, BLENDS);
  return (id) => {
    if (ramp) setRamp(stage, id, ramp);
    if (mode !== 'normal') stage.world.add(id, Blending, { mode });
  };
}

/** How a shape is painted, beyond its colours. */
export abstract class Painted extends Layered {
  /** What is painted in place of the fill, or `null`. It is frozen: assign another to change it. */
  get gradient(): Gradient | null {
    const ramp = this.ref.stage.data.ramps.get(this.ref.live('gradient'));
    return ramp ? fromRamp(ramp) : null;
  }

  set gradient(value: Gradient | null) {
    const { stage } = this.ref;
    const id = this.ref.live('gradient');
    setRamp(stage, id, rampFor('gradient', stage.data.shape.kind[id], value));
  }

  /** How its colours, and its particles', combine with what lies behind. While it is `'normal'`, its group's holds. */
  get blend(): Blend {
    return BLENDS[this.ref.stage.data.blendOf(this.ref.live('blend'))];
  }

  set blend(value: Blend) {
    const mode = check.oneOf('blend', 'the blend', value, BLENDS);
    this.putOrDrop('blend', Blending, mode === 'normal' ? null : { mode });
  }

  /** @internal Like `put`, but `null` takes the component away, which leaves no trace of it in the hash. */
  protected putOrDrop(call: string, component: Component, values: object | null): void {
    const { world } = this.ref.stage;
    if (values) world.put(call, this.ref.live(call), component, values);
    else world.detach(this.ref.live(call), world.store(component));
  }
}
