import { randomBytes } from 'node:crypto';
import { constants, createWriteStream, rmSync } from 'node:fs';
import { access, type FileHandle, open, realpath, rename, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { DataError, explainFailure, systemCode } from '../core/errors.js';
import { BackgroundWriter } from './background-writer.js';

export const STDOUT = '-';
export type Chunks = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

/** The reader went away, as `head` does. To a command that is no failure: its work just ends. */
export class ClosedPipe extends DataError {}

const unfinished = new Set<string>();
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR2', 'SIGXCPU'] as const;

function removeUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

function dieCleanly(signal: NodeJS.Signals): void {
  removeUnfinished();
  watchForExit('off');
  process.kill(process.pid, signal);
}

function watchForExit(action: 'on' | 'off'): void {
  process[action]('exit', removeUnfinished);
  for (const signal of SIGNALS) process[action](signal, dieCleanly);
}

/** A file that appears whole or not at all: written under a hidden name, then renamed. */
export class AtomicFile {
  private constructor(
    private readonly path: string,
    private readonly target: string,
    private readonly draft: string,
    private readonly handle: FileHandle,
  ) {}

  /** Fails now, before any long work, if the path cannot be written. */
  static async create(path: string): Promise<AtomicFile> {
    try {
      const existing = await stat(path).catch(() => undefined);
      if (existing?.isDirectory() || path.endsWith('/')) {
        throw new DataError(`cannot write ${path}: it names a directory; name a file`);
      }
      if (existing) await access(path, constants.W_OK);
      // Through a symbolic link, replace the file and keep the link.
      const target = existing ? await realpath(path) : path;
      const draft = join(dirname(target), `.${basename(target).slice(0, 60)}.${randomBytes(4).toString('hex')}.tmp`);
      const handle = await open(draft, 'wx');
      if (unfinished.size === 0) watchForExit('on');
      unfinished.add(draft);
      return new AtomicFile(path, target, draft, handle);
    } catch (error) {
      throw explainFailure(error, `write ${path}`);
    }
  }

  private async attempt(action: Promise<void>): Promise<void> {
    await action.catch((error: unknown) => {
      throw explainFailure(error, `write ${this.path}`);
    });
  }

  async write(chunks: Chunks): Promise<void> {
    const writer = new BackgroundWriter(this.handle);
    for await (const chunk of chunks) await this.attempt(writer.write(chunk));
    await this.attempt(writer.finish());
  }

  async commit(): Promise<void> {
    await this.attempt(this.handle.close());
    await this.attempt(rename(this.draft, this.target));
    this.forget();
  }

  /** Does nothing once committed, so it suits a `finally`. */
  async discard(): Promise<void> {
    await this.handle.close().catch(() => undefined);
    rmSync(this.draft, { force: true });
    this.forget();
  }

  private forget(): void {
    if (unfinished.delete(this.draft) && unfinished.size === 0) watchForExit('off');
  }
}

function namesStdout(path: string): boolean {
  return path === STDOUT || path === '/dev/stdout';
}

export function isTerminal(path: string): boolean {
  return namesStdout(path) && process.stdout.isTTY;
}

/** The columns of the terminal that the path stands for, if it does. */
export function terminalWidth(path: string): number | undefined {
  return isTerminal(path) ? process.stdout.getWindowSize()[0] || undefined : undefined;
}

/** Whether the path is stdout, a named pipe or a device: something written in place, to a reader that may leave. */
export async function isSink(path: string): Promise<boolean> {
  if (namesStdout(path)) return true;
  const existing = await stat(path).catch(() => undefined);
  return existing !== undefined && !existing.isFile() && !existing.isDirectory();
}

/** Writes to a file, atomically, or to stdout for "-". The chunks are not started until the file is open. */
export async function writeOutput(path: string, chunks: Chunks): Promise<void> {
  if (await isSink(path)) return writeSink(path, chunks);
  const file = await AtomicFile.create(path);
  try {
    await file.write(chunks);
    await file.commit();
  } finally {
    await file.discard();
  }
}

async function writeSink(path: string, chunks: Chunks): Promise<void> {
  const isStdout = namesStdout(path);
  const name = isStdout ? 'standard output' : path;
  const sink = isStdout ? process.stdout : createWriteStream(path);
  // A failed write reaches its callback; unheard, the event would also crash the process.
  sink.on('error', () => undefined);
  try {
    for await (const chunk of chunks) {
      await new Promise<void>((resolve, reject) => {
        sink.write(chunk, (error) => (error ? reject(error) : resolve()));
      });
    }
  } catch (error) {
    if (['EPIPE', 'ECONNRESET'].includes(systemCode(error) ?? ''))
      throw new ClosedPipe(`the reader of ${name} has gone`);
    throw explainFailure(error, `write ${name}`);
  } finally {
    if (!isStdout) sink.end();
  }
}
