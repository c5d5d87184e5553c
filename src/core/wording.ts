/** 1234567 → "1,234,567". Intl would add its load time to every command's start-up. */
export function grouped(count: number | bigint): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 SNP", "2,000 SNPs", "3 people". */
export function counted(count: number | bigint, singular: string, plural: string = `${singular}s`): string {
  return `${grouped(count)} ${Number(count) === 1 ? singular : plural}`;
}

export function countedPeople(count: number): string {
  return counted(count, 'person', 'people');
}

/** The first few items, and how many more there are. */
export function listed(items: readonly string[], shown: number = 5, total: number = items.length): string {
  const head = items.slice(0, shown);
  return head.join(', ') + (total > head.length ? ` and ${grouped(total - head.length)} more` : '');
}

function inUnits(value: number, units: readonly (readonly [name: string, size: number])[]): string {
  const [name, size] = units.findLast(([, unit]) => value >= unit) ?? units[0]!;
  const scaled = value / size;
  return `${scaled >= 100 ? grouped(Math.round(scaled)) : Number(scaled.toPrecision(2))} ${name}`;
}

const TIME_UNITS = Object.entries({ s: 1, min: 60, h: 3600, days: 86_400, years: 31_557_600 });
const SIZE_UNITS = Object.entries({ B: 1, kB: 1e3, MB: 1e6, GB: 1e9, TB: 1e12, PB: 1e15 });

export function duration(seconds: number): string {
  return inUnits(seconds, TIME_UNITS);
}

export function byteSize(bytes: number): string {
  return inUnits(bytes, SIZE_UNITS);
}

/** A word as a POSIX shell must be given it to keep it as text. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
