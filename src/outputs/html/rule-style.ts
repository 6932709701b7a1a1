export const RULE_STYLE = `
.heading { display: flex; justify-content: space-between; align-items: baseline; }
.legend { display: flex; gap: 0.9rem; color: var(--soft); font-size: 0.8125rem; }
.swatch { display: inline-block; width: 0.8rem; height: 0.5rem; border-radius: 2px; }
#filters { display: flex; flex-wrap: wrap; align-items: end; gap: 0.5rem 0.75rem; }
#filters label { display: grid; flex: 1 1 7rem; gap: 0.15rem; color: var(--soft); font-size: 0.8125rem; }
#filters .search { flex: 4 1 16rem; }
input, select, button {
  width: 100%; min-width: 0; height: 2.4rem; padding: 0 0.6rem; border: 1px solid var(--edge); border-radius: 6px;
  background: var(--card); color: var(--ink); font: inherit; font-size: 0.9375rem;
}
::placeholder { color: var(--soft); }
button { flex: 0 0 6.5rem; cursor: pointer; }
#matches { margin: 0.5rem 0; }

.rules { margin-top: 0.9rem; border: 1px solid var(--line); border-radius: 8px; background: var(--card); }
.rules:not(:has(.rule:not([hidden]))) { display: none; }
.rule:not([hidden]) ~ .rule { border-top: 1px solid var(--line); }
summary {
  display: grid; grid-template: 'sign name counts arrow' 'sign tags bar arrow' / 1.35rem minmax(0, 1fr) 16rem 0.75rem;
  align-items: center; gap: 0 0.9rem; padding: 0.65rem 1.1rem; border-radius: 7px; list-style: none; cursor: pointer;
}
summary::-webkit-details-marker { display: none; }
summary:hover h3 { text-decoration: underline; text-decoration-color: var(--edge); text-underline-offset: 0.2em; }
summary::after {
  content: ''; grid-area: arrow; width: 0.45rem; height: 0.45rem; border: solid var(--soft);
  border-width: 0 1.5px 1.5px 0; transform: rotate(-45deg);
}
[open] > summary::after { transform: rotate(45deg); }
summary .sign { grid-area: sign; }
.trend { display: flex; flex-wrap: wrap; align-items: end; gap: 0.4rem 1rem; margin-top: 1rem; color: var(--soft); font-size: 0.9rem; }
.trend svg { flex: none; }
summary .bar { grid-area: bar; }
h3 { grid-area: name; font-size: 1rem; font-weight: 600; }
.passed h3, .unused h3 { font-weight: 400; }
.id { margin-right: 0.2rem; color: var(--soft); font-weight: 400; }
.tags, .counts { color: var(--soft); font-size: 0.8125rem; }
.tags { grid-area: tags; }
.counts { grid-area: counts; align-self: end; }
.counts b { color: var(--tone); font-size: 1rem; }

.body { padding: 0.2rem 1.1rem 1.25rem 3.35rem; }
.meaning { max-width: 48rem; font: 1.1rem/1.45 var(--serif); }
.facts { display: flex; flex-wrap: wrap; gap: 0 1.4rem; margin-top: 0.3rem; font-size: 0.8125rem; }
.facts dt, .facts dd { display: inline; }
.facts dt { color: var(--soft); }
.reason { margin-top: 0.6rem; color: var(--tone); }
h4 { margin: 1.1rem 0 0.3rem; font-size: 0.875rem; font-weight: 600; }
.body .note { margin-top: 0.4rem; }
.values { max-width: 38rem; font-size: 0.875rem; }
.values .gauge { width: 25%; }
.value { font-family: var(--mono); font-size: 0.8125rem; }
.hidden {
  margin: 0 1px; padding: 0 0.3em; border: 1px dashed var(--edge); border-radius: 3px; color: var(--soft);
  font: italic 0.75rem system-ui, 'Liberation Sans', sans-serif; display: inline-block;
}
.hint { display: inline-block; margin-left: 0.4rem; color: var(--soft); }
.hint .value { color: var(--green); font-weight: 700; }
.scroll { position: relative; overflow-x: auto; }
.samples { font-size: 0.8125rem; }
.samples th { color: var(--soft); overflow-wrap: break-word; }
.samples thead th { border-top: 0; }
.samples td > *, .file { display: inline-block; width: max-content; max-width: 13rem; vertical-align: middle; }
.samples .message { width: 40%; min-width: 12rem; padding-right: 0; }
.samples .message > * { width: auto; max-width: none; }
mark { padding: 0.05rem 0.4rem; border: 1px solid var(--red); border-radius: 3px; background: var(--red-tint); color: var(--red); }
mark .value { font-weight: 700; }

@media screen and (max-width: 40rem) {
  summary {
    grid-template: 'sign name arrow' '. tags tags' '. counts counts' '. bar bar' / 1.35rem minmax(0, 1fr) 0.75rem;
    gap: 0.1rem 0.6rem; padding: 0.75rem;
  }
  .body { padding: 0.2rem 0.75rem 1rem; }
  input, select, button { height: 2.75rem; font-size: 1rem; }
  button { flex: 1 1 7rem; }
  .samples .message { min-width: 19rem; }
}
@media print {
  #filters, summary::after { display: none; }
  .rule::details-content { content-visibility: visible; }
  summary, .values { break-inside: avoid; }
  summary, .meaning { break-after: avoid; }
  .body .note, .facts { break-before: avoid; }
  .rules { border-width: 1px 0 0; border-radius: 0; }
  summary { padding: 0.6rem 0 0.2rem; }
  .body { padding: 0 0 0.7rem 2.25rem; }
  .scroll { overflow: visible; }
  .samples td > *, .file { max-width: 8.5rem; }
  .samples th, .samples td { padding-right: 0.5rem; }
  .samples .message { width: 30%; min-width: 0; }
}
`;
