const DARK = `--paper: #1f1f1f; --ink: #d6d6d6; --faint: #a3a3a3; --rule: #454545;
  --pick: #5aaeff; --luck: #f2a649; --good: #73c991; --benchmark: #c89bf5;`;

/** VS Code marks the body with its theme. A saved page follows the system's instead. */
export const STYLE = `
body { --paper: #fff; --ink: #24292f; --faint: #59636e; --rule: #d5d9de;
  --pick: #0b63ce; --luck: #b35900; --good: #1a7f37; --benchmark: #8a4fbf; margin: 0; }
@media (prefers-color-scheme: dark) { body.saved { ${DARK} } }
body.vscode-dark, body.vscode-high-contrast:not(.vscode-high-contrast-light) { ${DARK} }
body.vscode-high-contrast { --faint: var(--vscode-foreground); --rule: var(--vscode-contrastBorder); }
body { background: var(--vscode-editor-background, var(--paper)); }
main { container-type: inline-size; box-sizing: border-box; max-width: 780px; margin: 0 auto; padding: 16px 20px 48px; overflow-wrap: anywhere;
  color: var(--vscode-editor-foreground, var(--ink)); font: 14px/1.5 var(--vscode-font-family, system-ui, sans-serif); }
main h1 { margin: 0 0 4px; font-size: 20px; font-weight: 600; }
main h2 { margin: 32px 0 4px; font-size: 16px; font-weight: 600; }
main p { margin: 6px 0; }
main ul, main ol { margin: 6px 0; padding-left: 20px; }
main li { margin: 4px 0; }
main code { font-size: 0.92em; }
main pre { padding: 8px 12px; border: 1px solid var(--rule); white-space: pre-wrap; }
main :focus-visible { outline: 2px solid var(--vscode-focusBorder, var(--pick)); outline-offset: 2px; }
.note, figcaption, dt { color: var(--faint); font-size: 13px; }
.callout { margin: 8px 0 16px; padding: 12px 16px; border: 1px solid var(--rule); border-left: 5px solid var(--pick); }
.callout.good { border-left-color: var(--good); }
.callout.doubt { border-left-color: var(--luck); }
.conclusion { font-size: 15px; }
.reasons { display: block; margin-top: 6px; font-size: 13px; }
.caution strong, .flag { color: var(--luck); }
dl, dd, figure { margin: 0; }
.tiles { display: flex; flex-wrap: wrap; gap: 12px 16px; margin-bottom: 12px; }
.tiles div { flex: 1 1 124px; display: flex; flex-direction: column-reverse; justify-content: flex-end; }
.tiles dd { font-size: 19px; font-weight: 600; overflow-wrap: normal; }
.facts div { display: grid; grid-template-columns: 7em 1fr; gap: 12px; align-items: baseline; padding: 2px 0; }
.scrolls { margin: 8px 0; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13px; overflow-wrap: normal; }
th, td { padding: 4px 12px 4px 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: baseline; }
th { font-weight: 600; }
th.number { min-width: 4.2em; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.short { white-space: nowrap; }
.sheet .number { text-align: left; white-space: normal; }
.sheet small { display: inline-block; color: var(--faint); font-size: 12px; }
.sheet b { display: inline-block; min-width: 4.8em; font-weight: 600; }
.calendar { table-layout: fixed; font-size: 12px; font-variant-numeric: tabular-nums; }
.calendar th, .calendar td { padding: 3px 4px 3px 0; border: 0; text-align: right; white-space: nowrap; }
.calendar .total { font-weight: 600; }
.sheet td:first-child { min-width: 9em; }
.up { --tint: var(--pick); }
.down { --tint: var(--luck); }
${[1, 2, 3, 4].map((shade) => `.shade-${shade} { background: color-mix(in srgb, var(--tint) ${11 * shade - 3}%, transparent); }`).join('\n')}
details { margin-top: 20px; }
summary { font-weight: 600; cursor: pointer; }
figure { margin: 14px 0 8px; }
.note + figure, h2 + figure { margin-top: 8px; }
figure svg { display: block; width: 100%; height: auto; font-family: inherit; font-size: 12px; overflow: visible; }
figure svg.narrow { display: none; }
@container (max-width: 580px) {
  figure svg.wide { display: none; }
  figure svg.narrow { display: block; font-size: 11px; }
  .tiles div { flex-basis: 40%; }
  .sheet small { display: block; }
  .calendar { table-layout: auto; font-size: clamp(8px, 2.1cqw, 12px); }
  .calendar th, .calendar td { padding: 3px 1px; }
}
@media print { figure, tr, .callout { break-inside: avoid; } h2 { break-after: avoid; } main { print-color-adjust: exact; } }
.key { display: inline-block; margin-right: 8px; }
.key::before { content: '━\\a0'; }
.pick { color: var(--pick); }
.luck { color: var(--luck); }
.benchmark { color: var(--benchmark); }
svg .faint { color: var(--faint); }
`;
