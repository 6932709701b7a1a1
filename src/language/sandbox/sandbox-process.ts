import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { EdqCheckError } from '../../model/error.js';
import type { ChildMessage, ColumnReply, JudgeRequest, Judged, ParentMessage, Stopped } from './protocol.js';

/** The parent's end of one sandbox process. It takes one request at a time. */
export class SandboxProcess {
  private readonly child: ChildProcess;
  private readonly ended: Promise<void>;
  private readonly inbox: ChildMessage[] = [];
  private wake: (() => void) | undefined;
  private hasEnded = false;
  private isReady = false;

  constructor() {
    this.child = fork(fileURLToPath(new URL('child.js', import.meta.url)), {
      // isolated-vm crashes when Node starts from its snapshot.
      execArgv: ['--no-node-snapshot'],
      // The host's loaders and debugger do not belong here, and reading certificates doubles the start-up time.
      env: { ...process.env, NODE_OPTIONS: undefined, NODE_EXTRA_CA_CERTS: undefined },
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.child.on('message', (message: ChildMessage) => {
      this.inbox.push(message);
      this.wake?.();
    });
    this.ended = new Promise<void>((resolve) => {
      this.child.on('close', () => resolve()).on('error', () => resolve());
    }).then(() => {
      this.hasEnded = true;
      this.wake?.();
    });
  }

  /** After `stopped` or a throw, the process is of no further use and must be killed. */
  async judge(request: JudgeRequest, columnNamed: (name: string) => ColumnReply): Promise<Judged | Stopped> {
    this.setKeepAlive('ref');
    this.send(request);
    for (;;) {
      const message = await this.receive();
      switch (message?.kind) {
        case 'ready':
          this.isReady = true;
          break;
        case 'need-column':
          this.send({ kind: 'column', reply: columnNamed(message.name) });
          break;
        case 'judged':
        case 'stopped':
          this.setKeepAlive('unref');
          return message;
        case 'not-installed':
          throw notInstalled();
        case undefined:
          if (!this.isReady) throw notStarted();
          return { kind: 'stopped', limit: 'memory', index: null };
      }
    }
  }

  async kill(): Promise<void> {
    this.setKeepAlive('ref');
    this.child.kill('SIGKILL');
    await this.ended;
  }

  private setKeepAlive(how: 'ref' | 'unref'): void {
    this.child[how]();
    this.child.channel?.[how]();
  }

  private send(message: ParentMessage): void {
    // A write fails when the process has ended, which `receive` reports.
    if (this.child.connected) this.child.send(message, () => {});
  }

  private async receive(): Promise<ChildMessage | undefined> {
    if (this.inbox.length === 0 && !this.hasEnded)
      await new Promise<void>((resolve) => (this.wake = resolve));
    return this.inbox.shift();
  }
}

function notInstalled(): EdqCheckError {
  return new EdqCheckError(
    'sandbox-unavailable',
    `Script checks need the package isolated-vm, which is not installed for Node ${process.versions.node}. ` +
      'Install edq-check again with this Node, without --omit=optional or --ignore-scripts. ' +
      'Node 22 and 24 need nothing more on common systems; Node 20 may need Python, make and a C++ compiler.',
  );
}

function notStarted(): EdqCheckError {
  return new EdqCheckError(
    'sandbox-unavailable',
    'The process that runs script checks could not be started. Make sure that this machine has memory ' +
      'to spare and lets Node start other processes. If it does, install edq-check again.',
  );
}
