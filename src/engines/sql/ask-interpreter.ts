import { checkUses } from '../../model/rule-uses.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { allRows, type Connection, type SqlRow } from '../../sql/connection.js';
import { Interpreter } from '../interpreter/interpreter.js';
import { judgeRules } from '../judge-rules.js';
import { has } from '../record-set.js';
import { withTableTrials } from '../table-trials.js';
import { columnsJudged } from './columns-read.js';
import { FAILED, held, JUDGED, PASSED, reason, SKIPPED, verdict, VERDICTS } from './names.js';
import { storedNames } from './records-sql.js';
import { rowBatch } from './row-batch.js';
import type { SqlPlan } from './sql-plan.js';

/**
 * Defines `VERDICTS`. Where SQL gave no verdict, the interpreter judges the rule once for each distinct set of
 * the values that it reads, and the answers are joined back. Returns the rules that have a `reason` column.
 */
export async function askInterpreter(
  connection: Connection,
  plan: SqlPlan,
  sandbox: Sandbox,
): Promise<number[]> {
  const rules = [...plan.bound.rules.keys()];
  const [unsure] = await allRows(
    connection,
    `SELECT ${rules.map((rule) => `count(*) - count(${verdict(rule)})`).join(', ')} FROM ${JUDGED}`,
  );
  const asked = rules.filter((rule) => unsure[rule] !== 0);
  const joins: string[] = [];
  for (const rule of asked) joins.push(await answerRule(connection, plan, rule, sandbox));
  const items = [
    ...['__record', '__line', '__fault', ...storedNames(plan.shape)].map((name) => `j.${name}`),
    ...rules.map((rule) =>
      asked.includes(rule)
        ? `coalesce(${verdict(rule)}, a${rule}.__verdict, ${PASSED}) AS ${verdict(rule)}`
        : verdict(rule),
    ),
    ...asked.map(
      (rule) => `CASE WHEN ${verdict(rule)} IS NULL THEN a${rule}.__reason END AS ${reason(rule)}`,
    ),
  ];
  const query = `SELECT ${items.join(', ')} FROM ${JUDGED} j${joins.join('')}`;
  await connection.execute(connection.dialect.defineView(VERDICTS, query));
  return asked;
}

/** Returns the join that brings the answers in. Only those other than a pass are kept. */
async function answerRule(
  connection: Connection,
  { bound, shape: whole, trials }: SqlPlan,
  index: number,
  sandbox: Sandbox,
): Promise<string> {
  const rule = bound.rules[index];
  const uses = checkUses([rule]);
  const shape = { ...whole, columns: columnsJudged(bound, uses) };
  const flags = [...trials.keys()].filter((trial) => uses.some(({ check }) => check === trials[trial].check));
  const read = [...storedNames(shape), ...flags.map(held)];
  const [questions, answers] = [`__questions${index}`, `__answers${index}`];
  const grouping = read.length === 0 ? '' : ` GROUP BY ${read.join(', ')}`;
  const items = ['min(__record) AS __record', 'min(__line) AS __line', 'min(__fault) AS __fault', ...read];
  await connection.execute(
    connection.dialect.defineTable(
      questions,
      `SELECT ${items.join(', ')} FROM ${JUDGED} WHERE ${verdict(index)} IS NULL${grouping}`,
    ),
  );

  const alone = { ...bound, rules: [rule], ruleIds: null };
  const kept: SqlRow[] = [];
  for await (const rows of connection.query(`SELECT * FROM ${questions} ORDER BY __record`)) {
    const batch = rowBatch(rows, shape);
    const holds = (trial: number, record: number): boolean =>
      rows[record].at(flags.indexOf(trial) - flags.length) === true;
    const evidence = withTableTrials(new Interpreter(alone, batch, sandbox), trials, holds);
    const [{ passed, failed, reasons }] = (await judgeRules(alone, batch, evidence)).rules;
    rows.forEach(([id], record) => {
      if (!has(passed, record))
        kept.push([id, has(failed, record) ? FAILED : SKIPPED, reasons.get(record) ?? null]);
    });
  }
  const columns = [
    { name: '__question', type: 'integer' },
    { name: '__verdict', type: 'integer' },
    { name: '__reason', type: 'text' },
  ] as const;
  await connection.upload(answers, columns, [kept]);
  const same = read.map((name) => `a${index}.${name} = j.${name}`).join(' AND ') || 'TRUE';
  return `\nLEFT JOIN (SELECT * FROM ${questions} JOIN ${answers} ON __question = __record) a${index} ON ${same}`;
}
