import { closeSync, openSync, readSync } from 'node:fs';
import { workbookFile } from './inputs/workbook-file.js';
import { benchPath, workPath } from './work-folder.js';

export const printedCounts = ({ stdout }) => JSON.parse(stdout);

export function edqCheck(data, { name = 'edq-check', workbook = 'usual', rules, flags = [] } = {}) {
  const findings = workPath(`findings-${process.pid}.csv`);
  const options = ['--rules', rules ?? workbookFile(workbook), '--errors', findings, '--json', ...flags];
  return {
    name,
    command: [process.execPath, benchPath('../bin/edq-check.js'), ...options, data],
    outputs: [findings],
    exitCodes: [0, 1],
    counts(result) {
      const summary = printedCounts(result);
      const written = countLines(findings) - 1;
      if (written !== summary.findings.total)
        throw new Error(`${name} wrote ${written} of its ${summary.findings.total} findings.`);
      return summary;
    },
  };
}

export function interpreter(data, workbook) {
  return edqCheck(data, { name: 'the interpreter', workbook, flags: ['--engine', 'interpreter'] });
}

export function duckdbQuery(data, ...words) {
  return {
    name: 'DuckDB query',
    command: [process.execPath, benchPath('duckdb-query.js'), data, ...words],
    counts: printedCounts,
  };
}

export function sparkQuery(data, address) {
  return {
    name: 'Spark SQL query',
    command: [process.execPath, benchPath('spark-query.js'), data, address],
    counts: printedCounts,
  };
}

export const bareNode = { name: '`node -e 0`', command: [process.execPath, '-e', '0'] };

function countLines(path) {
  const file = openSync(path);
  const buffer = Buffer.alloc(2 ** 20);
  let lines = 0;
  for (let size; (size = readSync(file, buffer)) > 0;) {
    const bytes = buffer.subarray(0, size);
    for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) lines++;
  }
  closeSync(file);
  return lines;
}
