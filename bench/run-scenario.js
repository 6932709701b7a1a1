import { rmSync } from 'node:fs';
import { edqCheck } from './contestants.js';
import { dataFile } from './inputs/data-file.js';
import { runOnce, sideBySide } from './measure.js';
import { requireSameCounts } from './same-counts.js';

/** The measurements for one row of the table. */
export function runScenario(scenario, usualRecords, runs) {
  const { title, workbook, rules, flags, rival, targets } = scenario;
  if (scenario.install?.() === false) return { title, problem: scenario.lacking };
  const records = scenario.records(usualRecords);
  const data = dataFile(scenario.form, records);
  try {
    const other = rival ? rival(data) : scenario.baseline(usualRecords);
    const [subject, baseline] = sideBySide([edqCheck(data, { workbook, rules, flags }), other], runs);
    const referee = rival ? other : scenario.referee(data, workbook);
    const expected = rival ? baseline.counts[0] : runOnce(referee).counts;
    for (const counts of subject.counts) requireSameCounts(counts, expected, referee.name);
    return { title, records, subject, baseline, targets };
  } finally {
    if (scenario.discard) rmSync(data);
  }
}
