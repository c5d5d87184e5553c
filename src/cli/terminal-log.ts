import { createRequire } from 'node:module';
import type { SingleBar } from 'cli-progress';
import type { Log, Progress } from '../core/log.js';
import { duration } from '../core/wording.js';

const BAR_AFTER_SECONDS = 1;
const FIRST_LINE_AFTER_SECONDS = 10;
const MOST_SECONDS_BETWEEN_LINES = 600;

/** Names come from users' files: control characters in them must not drive the terminal. */
export function printable(message: string): string {
  return message.replace(/[^\P{Cc}\n]/gu, (control) =>
    // JSON leaves DEL and the C1 controls as they are.
    control < ' ' ? JSON.stringify(control).slice(1, -1) : `\\u00${control.charCodeAt(0).toString(16)}`,
  );
}

/** Writes to stderr, each line prefixed with the command. */
export class TerminalLog implements Log {
  private bar: SingleBar | undefined;

  constructor(
    private readonly prefix: string,
    private readonly quiet: boolean,
  ) {}

  private line(message: string): void {
    this.stopBar();
    process.stderr.write(`${this.prefix}: ${printable(message)}\n`);
  }

  info(message: string): void {
    if (!this.quiet) this.line(message);
  }

  warn(message: string): void {
    this.line(`warning: ${message}`);
  }

  /** A bar on a terminal; in a log, a line at growing intervals. Short work shows nothing. */
  progress(label: string): Progress {
    const started = performance.now();
    let nextLine = FIRST_LINE_AFTER_SECONDS;
    return {
      update: (fraction) => {
        const elapsed = (performance.now() - started) / 1000;
        if (this.quiet || fraction <= 0 || elapsed < BAR_AFTER_SECONDS) return;
        const left = duration(Math.ceil((elapsed * (1 - fraction)) / fraction));
        if (process.stderr.isTTY) {
          this.drawBar(fraction, { label, left });
        } else if (elapsed >= nextLine) {
          this.line(`${label}: ${Math.floor(100 * fraction)}%, about ${left} left`);
          nextLine = elapsed + Math.min(elapsed, MOST_SECONDS_BETWEEN_LINES);
        }
      },
      stop: () => this.stopBar(),
    };
  }

  private drawBar(fraction: number, words: { label: string; left: string }): void {
    if (!this.bar) {
      // Loaded on first use: most commands end before they need it.
      const library = createRequire(import.meta.url)('cli-progress') as typeof import('cli-progress');
      const format = `${this.prefix}: {label} {bar} {percentage}%, {left} left`;
      this.bar = new library.SingleBar(
        { format, barsize: 24, clearOnComplete: true, linewrap: true },
        library.Presets.shades_classic,
      );
      this.bar.start(1, fraction, words);
    }
    this.bar.update(fraction, words);
  }

  private stopBar(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
