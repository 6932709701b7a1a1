import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT } from '../npm.js';

export const FOLDER = join(ROOT, '.spark');
/** Logs, settings and scratch files of the cluster that is running. */
export const RUN_FOLDER = join(FOLDER, 'run');
const RECORD = join(RUN_FOLDER, 'cluster.json');

/** `{ id, address, processes }`. The id stands in the command line of each process. */
export function recordedCluster() {
  return existsSync(RECORD) ? JSON.parse(readFileSync(RECORD, 'utf8')) : undefined;
}

export function recordCluster(cluster) {
  writeFileSync(RECORD, JSON.stringify(cluster));
}

export function commandLine(pid) {
  if (!existsSync('/proc/self'))
    return spawnSync('ps', ['-ww', '-o', 'args=', '-p', String(pid)], { encoding: 'utf8' }).stdout;
  try {
    return readFileSync(`/proc/${pid}/cmdline`, 'utf8');
  } catch {
    return '';
  }
}

/** A recorded process id may since have been given to another program. */
export function livingProcesses({ id, processes }) {
  return Object.values(processes).filter((pid) => commandLine(pid).includes(id));
}

export function runningAddress() {
  const cluster = recordedCluster();
  return cluster && livingProcesses(cluster).length === 3 ? cluster.address : undefined;
}

/** Each process leads a group of its own, and the worker's holds the executors. */
export async function stopCluster() {
  const cluster = recordedCluster();
  if (cluster === undefined) return;
  for (const pid of livingProcesses(cluster)) process.kill(-pid, 'SIGKILL');
  while (livingProcesses(cluster).length > 0) await sleep(50);
  rmSync(RECORD);
}
