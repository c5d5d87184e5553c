import type { Log, Progress } from '../../core/log.js';

/** A Log that keeps every message for the .log file, and passes each on once. */
export class Transcript implements Log {
  private readonly lines = new Set<string>();

  constructor(private readonly log: Log) {}

  info(message: string): void {
    if (this.isNew(message)) this.log.info(message);
  }

  warn(message: string): void {
    if (this.isNew(`warning: ${message}`)) this.log.warn(message);
  }

  progress(label: string): Progress {
    return this.log.progress(label);
  }

  // Each report of the same results repeats their shortfalls.
  private isNew(line: string): boolean {
    return this.lines.size < this.lines.add(line).size;
  }

  get text(): string {
    return [...this.lines].map((line) => `${line}\n`).join('');
  }
}
