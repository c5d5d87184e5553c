import { UsageError } from '../core/errors.js';

/** What one job asks of the scheduler, in forms that are safe to write into a directive. */
export interface Resources {
  threads: number;
  /** HH:MM:SS, which every scheduler reads the same way. */
  time: string | undefined;
  megabytes: number | undefined;
  queue: string | undefined;
  /** SGE's name for several slots on one node. */
  parallelEnvironment: string;
}

const SECONDS_IN: Record<string, number> = { m: 60, h: 3600, d: 86_400 };
const MEGABYTES_IN: Record<string, number> = { m: 1, g: 1024, t: 1024 ** 2 };

/** "90" and "12:00" are refused: Slurm reads them as minutes, the others as seconds or hours. */
export function parseTime(text: string): string {
  const clock = /^(?:(\d{1,3})-)?(\d{1,4}):([0-5]\d):([0-5]\d)$/.exec(text);
  const seconds = clock
    ? ((Number(clock[1] ?? 0) * 24 + Number(clock[2])) * 60 + Number(clock[3])) * 60 + Number(clock[4])
    : amountOf(text, SECONDS_IN);
  if (!(seconds > 0)) throw new UsageError(`--time takes a duration such as 90m, 12h, 2d or 12:00:00, not "${text}"`);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(part).padStart(2, '0')).join(':');
}

export function parseMegabytes(text: string): number {
  const megabytes = amountOf(text.replace(/i?b$/i, ''), MEGABYTES_IN);
  if (!(megabytes > 0)) throw new UsageError(`--memory takes a size such as 500M or 4G, not "${text}"`);
  return megabytes;
}

/** "1.5h" in the table's unit, rounded up; NaN for anything else. */
function amountOf(text: string, units: Record<string, number>): number {
  const [, amount, unit = ''] = /^(\d{1,7}(?:\.\d+)?)([a-z])$/.exec(text.toLowerCase()) ?? [];
  return Math.ceil(Number(amount) * (units[unit] ?? NaN));
}

/** Schedulers quote directives each in their own way, so a name that would need quoting is refused. */
export function checkName(flag: string, name: string | undefined): void {
  if (name === undefined || /^[\w@*][\w@*.,+-]*$/.test(name)) return;
  throw new UsageError(`${flag} takes a name made of letters, digits and _ . , + - @ *, not "${name}"`);
}
