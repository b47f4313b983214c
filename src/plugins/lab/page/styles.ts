/** Every tone is mixed from the colour of the text round it, so that it suits a light page and a dark one. */
export const STYLES = `
:host { display: block; width: 100%; container-type: inline-size; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
.bench {
  --accent: var(--lab-accent, #3d7bf0); --on-accent: var(--lab-on-accent, #fff);
  --line: color-mix(in srgb, currentColor 15%, transparent);
  --raised: color-mix(in srgb, currentColor 4%, transparent);
  --well: color-mix(in srgb, currentColor 9%, transparent);
  --muted: color-mix(in srgb, currentColor 68%, transparent);
  font: 13px/1.4 system-ui, sans-serif; font-variant-numeric: tabular-nums; text-align: start;
  accent-color: var(--accent);
}
.bench, .main, .side, .plots { display: grid; grid-template-columns: minmax(0, 1fr); gap: 12px; align-content: start; }
.page { max-width: 1280px; margin: 0 auto; padding: 12px; gap: 12px 20px; }
.plots { grid-template-columns: repeat(auto-fit, minmax(min(100%, 300px), 1fr)); }
::slotted(div) { display: grid; grid-template: minmax(0, 1fr) / minmax(0, 1fr); max-height: max(160px, 100vh - 190px - var(--escapement-panel-top, 0px) - var(--escapement-panel-bottom, 0px)); }
@container (min-width: 760px) {
  .page.plotted { grid-template-columns: minmax(0, 1fr) clamp(320px, 38%, 460px); align-items: start; }
  .page:not(.plotted) .side:has(.bar) { grid-template-columns: minmax(0, 640px) auto; justify-content: center; align-items: center; }
  .page.plotted .main { position: sticky; top: 12px; }
}
.card { margin: 0; padding: 10px 12px; border: 1px solid var(--line); border-radius: 10px; background: var(--raised); }
.hint { margin: 0 2px; color: var(--muted); font-size: 12px; }
.problem { margin: 0; padding: 10px 12px; border: 1px solid #e5484d; border-radius: 10px; background: #e5484d22; font: 13px/1.4 system-ui, sans-serif; white-space: pre-wrap; overflow-wrap: anywhere; }
button, input, select { font: inherit; color: inherit; }
:focus-visible, .lil-focus { outline: 2px solid var(--accent); outline-offset: 2px; }

.bar { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 8px 6px; }
.transport { display: contents; }
.actions { display: flex; gap: 6px; }
.actions button { min-height: 34px; padding: 0 12px; border: 1px solid var(--line); border-radius: 8px; background: var(--raised); font-weight: 500; white-space: nowrap; cursor: pointer; }
.actions button:hover { background: var(--well); }
.actions button.primary { border-color: var(--accent); background: var(--accent); color: var(--on-accent); }
.actions button[aria-disabled=true] { opacity: 0.5; cursor: default; }
.timeline { flex: 100%; display: flex; align-items: center; gap: 12px; }
.timeline input { flex: 1; min-width: 0; height: 24px; margin: 0; cursor: pointer; }
.position { min-width: 16ch; color: var(--muted); text-align: end; white-space: nowrap; }

.lil-title { display: none; }
.lil-children { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 280px), 1fr)); gap: 4px 28px; }
.lil-controller { display: flex; align-items: center; gap: 8px; min-height: 30px; }
.lil-name { min-width: 0; padding: 2px 0; line-height: 1.15; overflow-wrap: anywhere; }
.note { display: inline-block; margin-inline-start: 3px; padding: 1px 5px; border-radius: 4px; background: var(--well); color: var(--muted); font-size: 10px; }
.note.waits { flex: none; margin: 0; outline: 1px dashed var(--accent); color: inherit; }
.lil-widget { position: relative; flex: 0 0 54%; min-width: 0; margin-inline-start: auto; display: flex; align-items: center; gap: 14px; }
.lil-slider { flex: 1; height: 26px; padding: 11px 0; border-radius: 4px; background: var(--line) content-box; cursor: pointer; touch-action: pan-y; user-select: none; direction: ltr; }
.lil-fill { position: relative; height: 4px; border-radius: 2px; background: var(--accent); }
.lil-fill::after { content: ''; position: absolute; top: -5px; right: -7px; width: 14px; height: 14px; border-radius: 50%; background: var(--accent); }
.lil-number input, .lil-display { height: 26px; padding: 0 7px; border: 0; border-radius: 6px; background: var(--well); }
.lil-number input { width: 58px; text-align: end; appearance: textfield; }
.lil-boolean { cursor: pointer; }
.lil-boolean input { width: 16px; height: 16px; margin: 0; }
.lil-option select { position: absolute; inset: 0; width: 100%; opacity: 0; color: CanvasText; background: Canvas; cursor: pointer; }
.lil-display { flex: 1; padding-inline-end: 24px; line-height: 26px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.lil-display::after { content: ''; position: absolute; inset-inline-end: 10px; top: 8px; width: 6px; height: 6px; border: solid; border-width: 0 1.5px 1.5px 0; rotate: 45deg; pointer-events: none; }
@media (pointer: coarse) {
  .actions button { min-height: 42px; padding: 0 10px; }
  .lil-controller { min-height: 38px; }
  .lil-number input { width: 68px; font-size: 16px; }
}

figure.card { padding-bottom: 4px; }
figcaption { display: flex; flex-wrap: wrap; align-items: baseline; gap: 2px 12px; overflow-wrap: anywhere; }
figcaption strong { margin-inline-end: auto; font-weight: 600; }
figcaption strong:has(~ :nth-child(4)) { flex-basis: 100%; }
.key { font-size: 12px; }
.key::before { content: ''; display: inline-block; width: 8px; height: 8px; margin-inline-end: 5px; border-radius: 50%; background: var(--color); }
.key b { display: inline-block; min-width: 4ch; margin-inline-start: 4px; font-weight: 600; }
.empty { position: absolute; inset: 0; display: grid; place-content: center; font-size: 12px; pointer-events: none; }
.area { height: 160px; overflow: hidden; color: var(--muted); direction: ltr; }
.u-wrap { position: relative; user-select: none; }
.u-wrap canvas { display: block; width: 100%; height: 100%; }
.u-over, .u-under, .u-axis { position: absolute; }
.u-over { cursor: pointer; }
.present, .pointer { position: absolute; top: 0; bottom: 0; border-left: 1px solid; pointer-events: none; }
.pointer { opacity: 0.35; }
.present::before { content: ''; position: absolute; top: -5px; left: -4.5px; border: 4px solid transparent; border-top: 6px solid; }
`;
