export const PAGE_STYLE = `
:root {
  color-scheme: light;
  --page: #faf9f6; --card: #fff; --ink: #1d2327; --soft: #59626a; --line: #e2e0da; --edge: #858c92;
  --track: #eae8e2; --good: #8fbfa8; --bad: #b3261e; --amount: #64798a; --focus: #1a5fb4;
  --red: #a8231b; --red-tint: #fcebe8; --green: #1c6b47; --amber: #855400; --blue: #2a5d8f;
  --serif: Charter, 'Bitstream Charter', 'Sitka Text', Cambria, Georgia, 'Liberation Serif', serif;
  --mono: ui-monospace, 'SF Mono', Menlo, Consolas, 'Liberation Mono', monospace;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    color-scheme: dark;
    --page: #14171a; --card: #1c2024; --ink: #e7e9ea; --soft: #a3acb4; --line: #31373d; --edge: #737d86;
    --track: #2b3137; --good: #3a6b55; --bad: #ff9186; --amount: #8499ab; --focus: #8ab8f5;
    --red: #ff9d93; --red-tint: #3d2220; --green: #7fd0a6; --amber: #e9b95c; --blue: #92bdea;
  }
}
.failed { --tone: var(--red); }
.tolerated { --tone: var(--amber); }
.informational { --tone: var(--blue); }
.passed { --tone: var(--green); }
.unused { --tone: var(--soft); }

* { box-sizing: border-box; margin: 0; }
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid var(--focus); outline-offset: 2px; }
body {
  max-width: 64rem; margin: auto; padding: clamp(1.5rem, 5vw, 3rem) clamp(1rem, 4vw, 2rem);
  background: var(--page); color: var(--ink); overflow-wrap: anywhere; font-variant-numeric: tabular-nums;
  font: 0.9375rem/1.5 system-ui, -apple-system, 'Segoe UI', Roboto, 'Liberation Sans', sans-serif;
}
h1 { font: 600 clamp(1.75rem, 5vw, 2.4rem)/1.2 var(--serif); margin: 0.2rem 0 0.3rem; }
h2 { font: 600 1.25rem/1.3 var(--serif); margin-bottom: 0.5rem; }
b { font-weight: 600; }
code { font-family: var(--mono); }
main > section, .totals > section, footer { margin-top: 2.25rem; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 0.35rem 1rem 0.35rem 0; border-top: 1px solid var(--line); text-align: left; font-weight: 400; }
.number { width: 1%; text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.gauge { width: 35%; padding-right: 0; }
.kind { color: var(--soft); font-size: 0.75rem; font-weight: 600; letter-spacing: 0.09em; text-transform: uppercase; }
.note { color: var(--soft); font-size: 0.8125rem; }
.unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap; }
.sign {
  display: inline-grid; place-items: center; flex: none; width: 1.75em; height: 1.75em; border: 1.5px solid;
  border-radius: 50%; color: var(--tone); font: 700 0.75rem/1 system-ui, sans-serif;
}
.failed .sign { background: var(--tone); border-color: var(--tone); color: var(--card); }
.bar { display: block; width: 100%; height: 0.5rem; border-radius: 2px; background: var(--track); }
.bar, .swatch, .sign, mark { print-color-adjust: exact; -webkit-print-color-adjust: exact; }
.bar, .swatch { forced-color-adjust: none; }
.good { fill: var(--good); background: var(--good); }
.bad { fill: var(--bad); background: var(--bad); }
.rest { background: var(--track); }
.amount { fill: var(--amount); }

main > .verdict { margin-top: 1.5rem; padding: clamp(1rem, 3vw, 1.75rem); border: 1px solid var(--line); border-radius: 8px; background: var(--card); }
.verdict h2 { display: flex; align-items: center; gap: 0.6rem; margin-bottom: 0.25rem; color: var(--tone); font-size: 1.9rem; }
.verdict .sign { font-size: 1rem; }
.verdict .bar { height: 0.75rem; margin: 1.1rem 0 1.25rem; }
.lead { display: flex; justify-content: space-between; align-items: end; gap: 1rem 3rem; }
.share { flex: none; color: var(--soft); text-align: right; }
.share b { display: block; color: var(--ink); font: 600 2.9rem/1 var(--serif); }
.figures { display: grid; grid-template-columns: repeat(4, 1fr); gap: 0.75rem 1rem; }
.figures dt { color: var(--soft); font-size: 0.8125rem; }
.figures dd { font-size: 1.35rem; font-weight: 600; }
.figures small { color: var(--soft); font-size: 0.9rem; font-weight: 400; }
.notice { padding-left: 1rem; border-left: 3px solid var(--tone); }
.notice h2 { color: var(--tone); }
ul { padding: 0; list-style: none; }
.notice li + li { margin-top: 0.4rem; }
.totals { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(18rem, 100%), 1fr)); gap: 0 3.5rem; }
.inputs li { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 2rem; padding: 0.5rem 0; border-top: 1px solid var(--line); }
.inputs .note { display: block; }
footer { padding-top: 1rem; border-top: 1px solid var(--line); }

@media screen and (max-width: 40rem) {
  .lead { flex-direction: column; align-items: start; }
  .share { text-align: left; }
  .figures { grid-template-columns: 1fr 1fr; }
  .gauge { width: 22%; }
}
@page { margin: 16mm 14mm; }
@media print {
  :root { --page: #fff; font-size: 13px; }
  body { max-width: none; padding: 0; }
  h2, h4, .heading { break-after: avoid; }
  tr, li, .verdict, .totals { break-inside: avoid; }
}
`;
