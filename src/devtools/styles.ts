export const STYLES = `
:host { all: initial !important; }
* { box-sizing: border-box; }
[hidden], .folded .extra { display: none !important; }
.panel {
  --line: #2a3247; --raised: #1c2335; --muted: #94a0b8; --accent: #f5b942; --lab-accent: #f5b942;
  position: fixed; z-index: 2147483000; display: flex; flex-direction: column;
  background: #141927; color: #e8ecf4; color-scheme: dark; accent-color: var(--accent);
  font: 12px/1.4 system-ui, sans-serif; font-variant-numeric: tabular-nums; direction: ltr;
}
.panel.right { top: 0; right: 0; bottom: 0; width: min(400px, 46vw); border-left: 1px solid var(--line); overflow: auto; }
.panel.across { left: 0; right: 0; height: min(340px, 48vh); overflow: auto; }
.panel.bottom { bottom: 0; border-top: 1px solid var(--line); }
.panel.top { top: 0; border-bottom: 1px solid var(--line); }
.panel.right.folded { bottom: auto; max-height: 100%; border-bottom: 1px solid var(--line); }
.panel.across.folded { height: auto; max-height: min(340px, 48vh); }
.controls { flex: none; display: flex; flex-direction: column; gap: 8px; padding: 10px 12px; }
.sections { flex: 1; display: flex; flex-direction: column; min-height: 0; min-width: 0; }
.panel.right .sections { min-height: 260px; }
@media (min-width: 800px) {
  .panel.across:not(.folded) { flex-direction: row; }
  .panel.across:not(.folded) .controls { width: 400px; overflow: auto; }
  .panel.across .sections { border-left: 1px solid var(--line); }
  .panel.across.folded .controls { display: grid; grid-template-columns: min(31vw, 330px) 1fr; gap: 8px 16px; }
  .panel.across.folded .controls > :nth-child(n + 3) { grid-column: 1 / -1; }
  .panel.across.folded .transport { flex-direction: row; gap: 16px; }
  .panel.across.folded .transport .slider { flex: 1; grid-template-columns: auto 1fr 76px; }
  .panel.across.folded .buttons button { padding-inline: 7px; }
}
@media (max-width: 799px) {
  .panel.across .sections { flex: none; }
}
.controls > * { flex: none; }
.waiting { margin: 0; padding: 5px 10px; border: 1px dashed var(--accent); border-radius: 6px; color: #ffd57a; overflow-wrap: anywhere; }
.transport { display: flex; flex-direction: column; gap: 8px; }
.row { display: flex; align-items: center; gap: 6px; }
.grow { flex: 1; min-width: 0; }
.muted { color: var(--muted); }
.name { font-size: 13px; font-weight: 600; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.state { padding: 1px 8px; border-radius: 9px; background: var(--line); }
.state[data-state=running] { background: #17493a; color: #7ff0c0; }
.state[data-state=stopped] { background: #4d3b14; color: #ffd57a; }
button, input { font: inherit; color: inherit; }
button { padding: 4px 9px; border: 1px solid var(--line); border-radius: 6px; background: var(--raised); cursor: pointer; white-space: nowrap; }
button:hover { border-color: #4a5678; background: #242d44; }
button.primary, button[aria-pressed=true] { background: var(--accent); border-color: var(--accent); color: #1a1405; font-weight: 600; }
.buttons { gap: 4px; }
.buttons button { flex: auto; padding: 6px 4px; }
:focus-visible { outline: 2px solid #5aa9ff; outline-offset: 1px; }
input[type=text], input[type=search] { padding: 3px 6px; border: 1px solid var(--line); border-radius: 5px; background: #0e121d; }
input.waits[type=text] { border: 1px dashed var(--accent); color: #ffd57a; }
input[type=checkbox] { margin: 0; }
.slider { display: grid; grid-template-columns: 38px 1fr 84px; align-items: center; gap: 6px; color: var(--muted); }
.slider input { min-width: 0; margin: 0; }
.slider output { text-align: right; color: #e8ecf4; white-space: nowrap; }
.overlays { flex-wrap: wrap; justify-content: space-between; }
.overlays label, .schedule label { display: flex; align-items: center; gap: 6px; cursor: pointer; }
.tabs { display: flex; flex-wrap: wrap; padding: 0 6px; border-bottom: 1px solid var(--line); }
.tabs button { padding: 7px 10px; border: 0; border-radius: 0; background: none; color: var(--muted); }
.tabs button[aria-selected=true] { color: inherit; box-shadow: inset 0 -2px var(--accent); }
.tabpanel { flex: 1; padding: 10px 12px; overflow: auto; contain: content; }
h3 { margin: 12px 0 4px; font: inherit; font-weight: 600; color: var(--accent); overflow-wrap: anywhere; }
.tabpanel > div > h3:first-child { margin-top: 0; }
p { margin: 6px 0; }
table { width: 100%; margin: 8px 0; border-collapse: collapse; table-layout: fixed; }
th, td { padding: 2px 4px; text-align: right; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
th { color: var(--muted); font-weight: 400; border-bottom: 1px solid var(--line); }
th:first-child, td:first-child { width: 31%; text-align: left; }
th button, th button:hover { padding: 0; border: 0; background: none; }
th[aria-sort] { color: var(--accent); }
tbody tr:nth-child(even) { background: #ffffff06; }
.keyed td:first-child::before { content: ''; display: inline-block; width: 8px; height: 8px; margin-right: 6px; border-radius: 2px; background: var(--key); }
.chart { display: block; width: 100%; height: 96px; border-radius: 6px; background: #0e121d; cursor: pointer; }
.schedule { margin: 0; padding: 0; list-style: none; columns: 2; }
.schedule li { padding: 2px 6px; border-radius: 4px; overflow-wrap: anywhere; break-inside: avoid; }
.schedule li[aria-current] { background: #4d3b14; color: #ffd57a; }
.schedule input { accent-color: #ff6b6b; }
.entities { margin-top: 6px; overflow: auto; border-radius: 6px; background: #0e121d; }
.entities > div { position: relative; overflow: hidden; }
[role=option] { position: absolute; left: 0; right: 0; padding: 0 8px; line-height: 22px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; cursor: pointer; }
[role=option]:hover { background: var(--raised); }
[role=option][aria-selected=true] { background: #4d3b14; color: #ffd57a; }
.title, .value, .fields input, pre { font-family: ui-monospace, monospace; font-size: 11px; overflow-wrap: anywhere; }
.fields label { display: grid; grid-template-columns: 42% 58%; align-items: center; min-height: 24px; }
.fields label > :first-child { color: var(--muted); overflow: hidden; text-overflow: ellipsis; }
.value { padding: 0 7px; }
.problem { padding: 8px 10px; border: 1px solid #a8444c; border-radius: 6px; background: #38181f; overflow-wrap: anywhere; }
.task progress { height: 14px; }
summary { cursor: pointer; }
.branch summary { padding: 3px 0; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.branch .branch { margin-left: 3px; padding-left: 11px; border-left: 1px solid var(--line); }
.warnings { border: 1px solid #7a5d1f; border-radius: 6px; background: #2b2312; overflow-wrap: anywhere; }
.warnings summary { padding: 5px 10px; color: #ffd57a; font-weight: 600; }
.warnings ul { max-height: min(230px, 30vh); margin: 0; padding: 0 10px; list-style: none; overflow: auto; }
.warnings li { padding-top: 6px; border-top: 1px solid #7a5d1f66; }
.warnings li .row { flex-wrap: wrap; }
.warnings li .grow { flex: 1 0 auto; }
.warnings p { margin: 2px 0 6px; }
.warnings code { font: 11px ui-monospace, monospace; color: #9ad1ff; }
pre { max-height: 110px; margin: 0 0 8px; overflow: auto; white-space: pre-wrap; color: #e9b4b9; }
`;
