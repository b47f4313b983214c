export const STYLES = `
:host { display: grid; place-items: center; overflow: hidden; color: #e8ecf4; color-scheme: dark; font: 15px/1.45 system-ui, sans-serif; }
:host([data-place=alone]) { width: 100%; height: 100%; max-height: 100vh; min-height: 180px; border-radius: 10px; background: #10141f; }
:host([data-place=over]) { position: absolute; inset: 0; z-index: 1; margin: auto; width: var(--stage-width); height: var(--stage-height); pointer-events: none; }
:host([data-place=over]) .veil { background: #0b0e17b8; }
.veil, .edge, .tag { display: grid; box-sizing: border-box; width: 100%; height: 100%; min-height: 0; padding: 12px; place-items: center; }
.edge { align-items: end; }
.card { box-sizing: border-box; width: min(380px, 100%); max-height: 100%; padding: 18px 22px; overflow: auto; overflow-wrap: anywhere; pointer-events: auto;
  border: 1px solid #2a3247; border-top: 3px solid var(--tone); border-radius: 10px; background: #161c2c; box-shadow: 0 10px 36px #0007; }
.edge .card { width: auto; max-width: 480px; padding: 10px 16px; }
.tag { align-items: end; padding: 1.5%; }
.tag .card { display: flex; flex-wrap: wrap; justify-content: center; gap: 0 8px; width: auto; padding: 3px 14px; border: 1px solid var(--tone); border-radius: 15px; font-size: 13px; pointer-events: none; }
.tag h2, .tag p { margin: 0; font-size: inherit; }
.waiting { --tone: #5aa9ff; }
.warning { --tone: #f5b942; }
.ended { --tone: #ff6b6b; }
h2 { margin: 0; font-size: 1.1em; }
p { margin: 4px 0 0; color: #aab4c8; }
progress { display: block; width: 100%; margin-top: 12px; accent-color: var(--tone); }
button { margin: 12px 8px 2px 0; padding: 6px 12px; border: 1px solid #3a4460; border-radius: 7px; background: #242d44; color: inherit; font: inherit; cursor: pointer; }
button:hover { border-color: var(--tone); }
:focus-visible { outline: 2px solid #5aa9ff; outline-offset: 2px; }
`;
