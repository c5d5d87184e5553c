// Starts, watches and stops long-running commands.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { ENV } from './shell.js';

const PATIENCE_MS = 600_000;
const running = new Set();
process.on('exit', () => running.forEach((each) => each.signal('SIGKILL')));

/** Polls until the condition is truthy, and returns its value. */
export async function until(what, condition) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const value = await condition();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`gave up waiting until ${what}`);
    await setTimeout(50);
  }
}

/** Runs a bash command line as a process group of its own, which `signal` reaches whole, as Ctrl-C does. */
export function start(command, cwd, env = {}) {
  const child = spawn('bash', ['-c', command], {
    cwd,
    env: { ...ENV, ...env },
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const started = {
    pid: child.pid,
    output: '',
    /** Returns whether any process of the group was there to get it. */
    signal(name) {
      try {
        return process.kill(-child.pid, name);
      } catch (error) {
        if (error.code === 'ESRCH') return false;
        throw error;
      }
    },
    /** Like `until`, but fails at once if the command ends first. */
    until: (what, condition) =>
      until(what, () => {
        if (!running.has(started)) throw new Error(`${command} ended before ${what}:\n${started.output}`);
        return condition();
      }),
    /** Settles when every process that shares its output has ended. */
    ended: once(child, 'close').then(([status, signal]) => {
      running.delete(started);
      return { status, signal };
    }),
  };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (started.output += chunk));
  running.add(started);
  return started;
}
