// Slips in --out that would destroy an input, or give a file a name that misleads whoever opens it.
import { fstatSync, type Stats, statSync } from 'node:fs';
import { UsageError } from '../core/errors.js';
import { shellWord } from '../core/wording.js';
import type { Step } from '../streams/history.js';

const NOT_A_STREAM = /\.(tsv|csv|txt|json|html|svg|int|bed|bim|fam|ped|map|vcf|gz)$/i;
const NOT_TEXT = /\.(gmdr|csv|xlsx?|pdf|png|jpe?g|tiff?|eps|gz)$/i;

export function checkStreamName(out: string, converter: 'report' | 'export'): void {
  if (!NOT_A_STREAM.test(out)) return;
  throw new UsageError(
    `--out ${shellWord(out)} would hold a binary gmdr stream; name it FILE.gmdr, or pipe into \`gmdr ${converter}\``,
  );
}

export function checkTextName(out: string, endings: string): void {
  if (!NOT_TEXT.test(out)) return;
  throw new UsageError(`--out ${shellWord(out)} names a format that this command does not write; end it in ${endings}`);
}

function fileAt(path: string | number): Stats | undefined {
  try {
    const stats = typeof path === 'number' ? fstatSync(path) : statSync(path);
    return stats.isFile() ? stats : undefined;
  } catch {
    // Most words of a command line name no file.
    return undefined;
  }
}

function isSameFile(first: string, second: string | number): boolean {
  const [one, other] = [fileAt(first), fileAt(second)];
  return one !== undefined && other !== undefined && one.ino === other.ino && one.dev === other.dev;
}

/** Refuses an --out that is also standard input, or a file that another word of the command line names. */
export function checkOutIsNoInput(argv: readonly string[]): void {
  const words = argv.flatMap((word) => /^(--[^=]+)=(.*)$/s.exec(word)?.slice(1) ?? word);
  const at = words.indexOf('--out');
  const [out] = at < 0 ? [] : words.splice(at + 1, 1);
  if (out === undefined || ![0, ...words].some((input) => isSameFile(out, input))) return;
  throw new UsageError(`--out ${shellWord(out)} would replace an input; choose another name`);
}

/** Refuses to export a dataset over the PLINK files that it came from. */
export function checkNotLoadedFrom(root: string, [first]: readonly Step[]): void {
  const sources = first?.command === 'load' ? first.args.flatMap((word) => [word, `${word}.bed`]) : [];
  if (!sources.some((source) => isSameFile(`${root}.bed`, source))) return;
  throw new UsageError(`--bfile ${shellWord(root)} would replace the files that were loaded; choose another root`);
}
