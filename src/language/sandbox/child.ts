// The program of the sandbox process. Some ways of exhausting an isolate's memory abort the whole process.
import { LIMITS } from '../../model/limits.js';
import { loadIsolatedVm, type IsolatedVm } from './isolated-vm.js';
import type { ChildMessage, ColumnReply, JudgeRequest, ParentMessage, Stopped } from './protocol.js';
import { startIsolate, type JudgeBatch } from './script-isolate.js';

const TICK_MILLISECONDS = 50;
/** Waiting for the parent is not the script's time, but a script may not ask for made-up names for ever. */
const UNKNOWN_NAME_MILLISECONDS = 1;

const progress = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
const isolates = new Map<string, JudgeBatch>();
let awaitedColumn: ((reply: ColumnReply) => void) | undefined;
let watchedIndex = -1;
let spentMilliseconds = 0;
let processorMilliseconds = 0;
let bytesBeforeBatch = 0;

function send(message: ChildMessage): void {
  process.send?.(message, undefined, undefined, (error) => error && die());
}

/** An ordinary exit would wait for a script that never ends. */
function die(): void {
  process.kill(process.pid, 'SIGKILL');
}

/** The parent answers by killing this process. */
function stop(limit: Stopped['limit']): void {
  send({ kind: 'stopped', limit, index: progress[0] < 0 ? null : progress[0] });
}

function countTime(milliseconds: number): void {
  const index = Atomics.load(progress, 0);
  spentMilliseconds = index === watchedIndex ? spentMilliseconds + milliseconds : 0;
  watchedIndex = index;
  if (spentMilliseconds <= LIMITS.scriptMilliseconds) return;
  // An isolate with a full heap collects garbage for seconds before it gives up.
  stop(process.memoryUsage.rss() - bytesBeforeBatch > LIMITS.scriptBytes ? 'memory' : 'time');
}

/** Processor time, so that a busy or suspended machine does not time a sound script out. */
function millisecondsOfTick(): number {
  const { user, system } = process.cpuUsage();
  const used = (user + system) / 1000 - processorMilliseconds;
  processorMilliseconds += used;
  // The least ends a script that is stuck without computing. The most leaves out the other threads.
  return Math.min(Math.max(used, TICK_MILLISECONDS / 10), TICK_MILLISECONDS);
}

function watch(): void {
  const milliseconds = millisecondsOfTick();
  // Resizable buffers and Intl objects lie outside an isolate's count. The margin is for Node and the batch.
  if (process.memoryUsage.rss() > (isolates.size + 4) * LIMITS.scriptBytes) stop('memory');
  else if (awaitedColumn === undefined) countTime(milliseconds);
}

async function fetchColumn(name: string): Promise<ColumnReply> {
  send({ kind: 'need-column', name });
  const reply = await new Promise<ColumnReply>((resolve) => (awaitedColumn = resolve));
  awaitedColumn = undefined;
  if (typeof reply === 'string') countTime(UNKNOWN_NAME_MILLISECONDS);
  return reply;
}

async function judge(vm: IsolatedVm, request: JudgeRequest): Promise<void> {
  const outOfMemory = (): void => stop('memory');
  let watchdog: NodeJS.Timeout | undefined;
  progress[0] = watchedIndex = -1;
  spentMilliseconds = 0;
  try {
    const { code } = request.script;
    const judgeBatch =
      isolates.get(code) ?? (await startIsolate(vm, request, { progress, fetchColumn, outOfMemory }));
    isolates.set(code, judgeBatch);
    bytesBeforeBatch = process.memoryUsage.rss();
    watchdog = setInterval(watch, TICK_MILLISECONDS);
    send(await judgeBatch(request.batch));
  } catch {
    outOfMemory();
  } finally {
    clearInterval(watchdog);
  }
}

function serve(vm: IsolatedVm): void {
  process.on('message', (message: ParentMessage) => {
    if (message.kind === 'judge') void judge(vm, message);
    else awaitedColumn?.(message.reply);
  });
}

process.on('disconnect', die);
const vm = loadIsolatedVm();
if (vm !== undefined) serve(vm);
send({ kind: vm === undefined ? 'not-installed' : 'ready' });
