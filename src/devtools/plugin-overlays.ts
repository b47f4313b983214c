import type { Paint } from '../components/extensions.js';
import type { DebugBrush } from '../game/plugins/plugin.js';
import type { DebugDrawing } from '../game/plugins/support.js';
import type { Insides } from '../game/runtime.js';
import { parseColor } from '../math/color.js';
import { formatColor } from '../math/format-color.js';
import { h } from './dom.js';

/** Draws in the pen's own coordinates. */
export function brushOf(pen: CanvasRenderingContext2D): DebugBrush {
  const css = (color: NonNullable<Paint['fill']>): string => formatColor(parseColor('brush', color));
  const paint = ({ fill, stroke, lineWidth = 1 }: Paint): void => {
    if (fill !== undefined) {
      pen.fillStyle = css(fill);
      pen.fill();
    }
    if (stroke === undefined) return;
    Object.assign(pen, { strokeStyle: css(stroke), lineWidth, lineJoin: 'round', lineCap: 'round' });
    pen.stroke();
  };
  const trace = (points: ArrayLike<number>): void => {
    pen.beginPath();
    for (let i = 0; i + 1 < points.length; i += 2) pen.lineTo(points[i], points[i + 1]);
  };
  return {
    circle(x, y, radius, given) {
      pen.beginPath();
      pen.arc(x, y, radius, 0, 2 * Math.PI);
      paint(given);
    },
    polygon(points, given) {
      trace(points);
      pen.closePath();
      paint(given);
    },
    line(points, { stroke, lineWidth }) {
      trace(points);
      paint({ stroke, lineWidth });
    },
  };
}

/**
 * Keeps a switch in `row` for each of the plugins' drawings. Returns the function that gives those that are on. A
 * switch stays as it was through a reload or a restart.
 */
export function createPluginSwitches(row: HTMLElement): (insides: Insides) => DebugDrawing[] {
  let plugins: Insides['plugins'] | undefined;
  let switches: { key: string; box: HTMLInputElement; label: HTMLElement; drawing: DebugDrawing }[] = [];
  return (insides) => {
    if (plugins !== insides.plugins) {
      const before = switches;
      plugins = insides.plugins;
      switches = plugins.flatMap(({ name, drawings }) =>
        drawings.map((drawing, index) => {
          const key = JSON.stringify([name, index, drawing.title]);
          const box = h('input', { type: 'checkbox' });
          box.checked = before.some((old) => old.key === key && old.box.checked);
          return { key, box, label: h('label', {}, box, drawing.title), drawing };
        }),
      );
      for (const { label } of before) label.remove();
      row.append(...switches.map(({ label }) => label));
    }
    return switches.filter(({ box }) => box.checked).map(({ drawing }) => drawing);
  };
}
