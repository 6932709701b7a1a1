import { storedNames } from '../../backends/backend.js';
import { allRows, type Connection, type SqlRow } from '../../backends/connection.js';
import type { Sandbox } from '../../language/sandbox/sandbox.js';
import { EdqCheckError } from '../../model/error.js';
import { LIMITS } from '../../model/limits.js';
import { formatCount, quoteAll } from '../../model/names.js';
import { checkUses } from '../../model/rule-set.js';
import { Interpreter } from '../interpreter/interpreter.js';
import { judgeRules } from '../judge-rules.js';
import { has } from '../record-set.js';
import { withTableChecks } from '../table-checks.js';
import { columnsJudged } from './columns-read.js';
import { FAILED, held, JUDGED, OPEN, PASSED, reason, SKIPPED, verdict, VERDICTS } from './names.js';
import { rowBatch } from './verdict-queries.js';
import type { SqlPlan } from './sql-plan.js';

const [QUESTIONS, ANSWERS] = ['__questions', '__answers'];

const ANSWER_COLUMNS = [
  { name: '__answered', type: 'integer' },
  { name: '__question', type: 'integer' },
  { name: '__verdict', type: 'integer' },
  { name: '__reason', type: 'text' },
] as const;

/**
 * Defines `VERDICTS`, in which these rules, for which SQL did not always give a verdict, also have a `reason`.
 * The interpreter judges each once for each distinct set of the values that it reads, and the answers are joined
 * back. All rules are asked together, since on a cluster every query takes a noticeable time.
 */
export async function askInterpreter(
  connection: Connection,
  plan: SqlPlan,
  asked: readonly number[],
  sandbox: Sandbox,
): Promise<void> {
  const { dialect } = connection;
  const columns = columnsJudged(plan.bound, checkUses(asked.map((rule) => plan.bound.rules[rule])));
  const narrow = { ...plan, shape: { ...plan.shape, columns } };
  const { read, query: unsure } = unsureValues(narrow, asked);
  const grouping = ['__rule', ...read].join(', ');
  const firsts = 'min(__record) AS __record, min(__line) AS __line, min(__fault) AS __fault';
  const questions = `SELECT ${[firsts, ...read].join(', ')}, __rule FROM (${unsure}) u GROUP BY ${grouping}`;
  await connection.execute(dialect.defineTable(QUESTIONS, questions));
  if (dialect.isRemote) await refuseTooMany(connection, plan);

  const answers: SqlRow[][] = [];
  for await (const rows of connection.query(`SELECT * FROM ${QUESTIONS} ORDER BY __rule, __record`)) {
    for (const rule of new Set(rows.map((row) => Number(row.at(-1))))) {
      const own = rows.filter((row) => row.at(-1) === rule);
      answers.push(await answerRule(narrow, rule, own, sandbox));
    }
  }
  await connection.upload(ANSWERS, ANSWER_COLUMNS, answers);

  const ofRule = (rule: number, column: string): string =>
    `max(CASE WHEN u.__rule = ${rule} THEN ${column} END)`;
  const spread = asked.map(
    (rule) =>
      `${ofRule(rule, '__verdict')} AS __answer${rule}, ${ofRule(rule, '__reason')} AS ${reason(rule)}`,
  );
  const answered = `SELECT * FROM ${QUESTIONS} JOIN ${ANSWERS} ON __answered = __rule AND __question = __record`;
  const same = ['__rule', ...read].map((name) => `u.${name} = a.${name}`).join(' AND ');
  const byRecord = `SELECT u.__record, ${spread.join(', ')} FROM (${unsure}) u JOIN (${answered}) a ON ${same} GROUP BY u.__record`;
  const items = [
    ...['__record', '__line', '__fault', '__count', ...storedNames(plan.shape)].map((name) => `j.${name}`),
    ...[...plan.bound.rules.keys()].map((rule) =>
      asked.includes(rule)
        ? `CASE WHEN ${verdict(rule)} = ${OPEN} THEN coalesce(__answer${rule}, ${PASSED}) ELSE ${verdict(rule)} END AS ${verdict(rule)}`
        : verdict(rule),
    ),
    ...asked.map(reason),
  ];
  const query = `SELECT ${items.join(', ')} FROM ${JUDGED} j LEFT JOIN (${byRecord}) r ON r.__record = j.__record`;
  await connection.execute(dialect[dialect.isRemote ? 'defineTable' : 'defineView'](VERDICTS, query));
}

/** A row for each record and `__rule` that lacks a verdict. What that rule does not read is left empty. */
function unsureValues(
  { bound, shape, tableChecks }: SqlPlan,
  asked: readonly number[],
): { read: string[]; query: string } {
  const namesRead = asked.map((rule) => {
    const uses = checkUses([bound.rules[rule]]);
    const flags = tableChecks.flatMap(({ check }, position) =>
      uses.some((use) => use.check === check) ? held(position) : [],
    );
    return new Set([...storedNames({ ...shape, columns: columnsJudged(bound, uses) }), ...flags]);
  });
  const item = (name: string, otherwise: string): string => {
    const readers = asked.filter((_, index) => namesRead[index].has(name));
    return `CASE WHEN __rule IN (${readers.join(', ') || -1}) THEN ${name} ELSE ${otherwise} END AS ${name}`;
  };
  const [stored, flags] = [storedNames(shape), [...tableChecks.keys()].map(held)];
  const items = [...stored.map((name) => item(name, "''")), ...flags.map((name) => item(name, 'FALSE'))];
  const lacking = `SELECT * FROM ${JUDGED} WHERE ${OPEN} IN (${asked.map(verdict).join(', ')})`;
  const query =
    `SELECT ${['__record', '__line', '__fault', '__rule', ...items].join(', ')}\n` +
    `FROM (${lacking}) j CROSS JOIN (VALUES ${asked.map((rule) => `(${rule})`).join(', ')}) AS rules(__rule)\n` +
    `WHERE CASE __rule ${asked.map((rule) => `WHEN ${rule} THEN ${verdict(rule)}`).join(' ')} END = ${OPEN}`;
  return { read: [...stored, ...flags], query };
}

async function refuseTooMany(connection: Connection, { bound }: SqlPlan): Promise<void> {
  const counts = await allRows(connection, `SELECT __rule, count(*) FROM ${QUESTIONS} GROUP BY __rule`);
  const total = counts.reduce((sum, [, count]) => sum + Number(count), 0);
  if (total <= LIMITS.clusterQuestions) return;
  const ids = counts
    .sort((a, b) => Number(b[1]) - Number(a[1]))
    .map(([rule]) => bound.rules[Number(rule)].id);
  throw new EdqCheckError(
    'too-many-values',
    `${connection.dialect.title} cannot judge the rules ${quoteAll(ids, 5)} by itself, and ${bound.input} has ${formatCount(total)} different ` +
      `values for them, over the limit of ${formatCount(LIMITS.clusterQuestions)} that can be judged on this machine. ` +
      'Write them as patterns or SQL checks, or leave them out with --only.',
  );
}

/** Only answers other than a pass are kept. */
async function answerRule(
  { bound, shape, tableChecks }: SqlPlan,
  rule: number,
  rows: readonly SqlRow[],
  sandbox: Sandbox,
): Promise<SqlRow[]> {
  const alone = { ...bound, rules: [bound.rules[rule]], ruleIds: null };
  const batch = rowBatch(rows, shape);
  const holds = (position: number, record: number): boolean =>
    rows[record].at(position - tableChecks.length - 1) === true;
  const evaluator = withTableChecks(new Interpreter(alone, batch, sandbox), tableChecks, holds);
  const [{ passed, failed, reasons }] = (await judgeRules(alone, batch, evaluator)).rules;
  return rows.flatMap(([id], record) =>
    has(passed, record)
      ? []
      : [[rule, id, has(failed, record) ? FAILED : SKIPPED, reasons.get(record) ?? null]],
  );
}
