import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { workPath } from './work-folder.js';

const GNU_TIME = '/usr/bin/time';

/**
 * A contestant is a program to be timed:
 *   name       as the table shows it
 *   command    the program and its arguments
 *   env        further environment variables
 *   outputs    the files it writes; overwriting a big old one would cost time, so they are removed
 *   exitCodes  those of a finished run, by default only 0
 *   counts     from { stdout, stderr } to { records, invalid, rules: [{ id, failed }] }, or as much as it tells
 */
export function runOnce({ name, command, env, outputs = [], exitCodes = [0], counts }) {
  if (!existsSync(GNU_TIME)) throw new Error(`Measuring memory needs GNU time at ${GNU_TIME}.`);
  const memoryFile = workPath(`memory-${process.pid}.txt`);
  const removeOutputs = () => [...outputs, memoryFile].forEach((path) => rmSync(path, { force: true }));
  removeOutputs();
  try {
    const start = performance.now();
    const result = spawnSync(GNU_TIME, ['--quiet', '--format=%M', `--output=${memoryFile}`, ...command], {
      env: { ...process.env, ...env },
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    const seconds = (performance.now() - start) / 1000;
    if (!exitCodes.includes(result.status))
      throw new Error(`${name} ended with exit code ${result.status}:\n${result.stderr.slice(-2000)}`);
    const megabytes = (Number(readFileSync(memoryFile, 'utf8')) * 1024) / 1e6;
    return { seconds, megabytes, counts: counts?.(result) };
  } finally {
    removeOutputs();
  }
}

/** The contestants take turns, so that a slow spell of the machine falls on all alike. */
export function sideBySide(contestants, runs) {
  const rounds = Array.from({ length: runs }, () => contestants.map(runOnce));
  return contestants.map(({ name }, index) => {
    const samples = rounds.map((round) => round[index]);
    const megabytes = samples.map((sample) => sample.megabytes);
    return {
      name,
      seconds: median(samples.map((sample) => sample.seconds)),
      megabytes: median(megabytes),
      mostMegabytes: Math.max(...megabytes),
      counts: samples.map((sample) => sample.counts),
    };
  });
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}
