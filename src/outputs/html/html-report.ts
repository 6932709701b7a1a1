import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { counted } from '../../model/names.js';
import type { OpenOutput, OutputContext, RunResult } from '../output.js';
import { byGravity, ruleOutcomes } from '../rule-outcomes.js';
import { verdictWord } from '../verdict.js';
import { FindingSampler } from './finding-samples.js';
import { Markup, markup } from './markup.js';
import { inputList, notices, totals, verdict } from './overview.js';
import { PAGE_SCRIPT } from './page-script.js';
import { PAGE_STYLE } from './page-style.js';
import { ruleList } from './rule-list.js';
import { RULE_STYLE } from './rule-style.js';

const STYLE = PAGE_STYLE + RULE_STYLE;

export const openReport: OpenOutput = (file, context) => {
  const sampler = new FindingSampler(context);
  return {
    wants: 'samples',
    add: (portion) => sampler.add(portion),
    finish: (result) => file.write(page(result, sampler, context).text),
  };
};

function page(result: RunResult, sampler: FindingSampler, context: OutputContext): Markup {
  const { summary } = result;
  const { inputs } = summary;
  const rules = byGravity(ruleOutcomes(result, context));
  const subject = inputs.length === 1 ? basename(inputs[0].name) : counted(inputs.length, 'file');
  const time = context.now.toISOString();
  const policy = `default-src 'none'; style-src ${hashSource(STYLE)}; script-src ${hashSource(PAGE_SCRIPT)}; base-uri 'none'; form-action 'none'`;
  return markup`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="${new Markup(policy)}">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>${verdictWord(summary)}: ${subject} · Data quality report</title>
      <style>${new Markup(STYLE)}</style>
    </head>
    <body>
      <header>
        <p class="kind">Data quality report</p>
        <h1><bdi>${subject}</bdi></h1>
        <p class="note">Checked against the rules <b><bdi>${context.rulesName}</bdi></b> on <time datetime="${time}">${time.slice(0, 10)} at ${time.slice(11, 16)} UTC</time></p>
      </header>
      <main>
        ${verdict(summary, rules, context)}
        ${notices(summary)}
        <div class="totals">${totals(rules, 'severity')}${totals(rules, 'dimension')}</div>
        ${ruleList(rules, sampler, context, inputs.length > 1)}
        ${inputList(summary)}
      </main>
      <footer class="note">
        A finding is one record breaking one rule, so a record can have several. A rule skips the records to which it does not apply.
        Totals cover all the data; the values and records shown may be a sample. To get every finding, run edq-check with <code>--report findings.xlsx</code>.
      </footer>
      <script>${new Markup(PAGE_SCRIPT)}</script>
    </body>
    </html>
  `;
}

function hashSource(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}
