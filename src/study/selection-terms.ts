import { UsageError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { groupMark, MARK } from './snps.js';

/** What the terms say of a SNP is a sum of these bits and of the marks it is to get, which lie below them. */
export const INCLUDED = groupMark(LIMITS.order);
export const EXCLUDED_BY = {
  '--snp': INCLUDED << 1,
  '--snpf': INCLUDED << 2,
  '--chr': INCLUDED << 3,
  '--window': INCLUDED << 4,
  '--extract': INCLUDED << 5,
  '--exclude': INCLUDED << 6,
} as const;
export const EXCLUDED = Object.values(EXCLUDED_BY).reduce((sum, bit) => sum | bit);
/** Marks a SNP that stays only until `score` has read it. No stream carries it. */
export const BORROWED = INCLUDED << 7;
export const GROUP_MARKS = INCLUDED - groupMark(0);

/** The names in the file of an `--extract` or `--exclude`. */
export interface SnpList {
  flag: '--extract' | '--exclude';
  file: string;
  names: readonly string[];
}

type SelectionFlag = Exclude<keyof typeof EXCLUDED_BY, SnpList['flag']>;

/** One word of a selection, without its leading minus. */
export interface Term {
  flag: SelectionFlag | '--bg' | '--condition';
  text: string;
  effect: number;
  /** The list it was read from. */
  file?: string;
}

export interface Word {
  flag: Term['flag'] | SnpList['flag'];
  text: string;
}

export interface SelectionWords {
  snp: readonly string[];
  lists: readonly { file: string; words: readonly string[] }[];
  plainLists: readonly SnpList[];
  chr: readonly string[];
  window: readonly string[];
  bg: readonly string[];
  conditions: readonly string[];
  x: boolean;
}

/** The parts of a word between commas. PLINK names variants as in 1:500[b37]A,G: a comma between alleles stays. */
function splitAtCommas(word: string): string[] {
  return word.split(/,(?!(?<=\d[^,]*[ACGT],|,[ACGT]+,)[ACGT]+(?:$|[,-]))/).filter((part) => part !== '');
}

function maySplit(word: string): boolean {
  return word.includes(',') && (splitAtCommas(word)[0] ?? word) !== word;
}

/** The parts of a word of a file, where semicolons may part the columns. */
export function namesIn(word: string): string[] {
  const parts = word.includes(',') ? splitAtCommas(word) : [word];
  return parts.map((part) => part.replace(/^;+|;+$/g, '')).filter((name) => name !== '');
}

function separated(flag: string, word: string): string[] {
  const parts = splitAtCommas(word);
  if (parts.length === 0) return [word];
  if (!word.startsWith('-') || parts.every((part) => part.startsWith('-'))) return parts;
  const all = parts.map((part) => part.replace(/^-?/, '-')).join(',');
  throw new UsageError(`${flag} ${word} could mean two things; to exclude them all, write ${all}`);
}

function termOf(flag: SelectionFlag, item: string, inclusion: number, file?: string): Term {
  const excludes = item.startsWith('-');
  return { flag, file, text: excludes ? item.slice(1) : item, effect: excludes ? EXCLUDED_BY[flag] : inclusion };
}

/** What a word with commas is taken for. */
type Reading = (flag: Word['flag'], word: string) => readonly string[];

/** What a filter's flags choose. */
export class Selection {
  terms: Term[] = [];
  plainLists: SnpList[] = [];
  /** The labels of the `--x` groups. */
  groups: string[] = [];
  readonly crossing: boolean;
  /** A word with commas may be a list or one name. Until `settle`, the terms then hold both readings, in no group. */
  readonly dependsOnNames: boolean;
  /** Whether the readings may differ on whether anything is included, as for "-a,b". */
  readonly mayOnlyExclude: boolean;

  constructor(private readonly words: SelectionWords) {
    const { snp, bg, lists, plainLists, x } = words;
    const choosing = [snp, ...lists.map((list) => list.words)].flat().filter(maySplit);
    const others = [bg, ...plainLists.map(({ names }) => names)].flat();
    this.crossing = x;
    this.dependsOnNames = choosing.length > 0 || others.some(maySplit);
    this.mayOnlyExclude = choosing.some((word) => /(^|,)-/.test(word));
    this.read((_, word) => [...new Set([word, ...splitAtCommas(word)])], !this.dependsOnNames);
  }

  /** A word stays whole if the data have that name, or both ends of that range. */
  settle(isWhole: (word: Word) => boolean): void {
    this.read((flag, word) => {
      const isPlain = flag === '--extract' || flag === '--exclude';
      if (isWhole({ flag, text: isPlain ? word : word.replace(/^-/, '') })) return [word];
      return isPlain || flag === '--snpf' ? splitAtCommas(word) : separated(flag, word);
    }, true);
  }

  private read(reading: Reading, isFinal: boolean): void {
    const itemsOf = (flag: Word['flag'], words: readonly string[]): string[] =>
      words.flatMap((word) => (maySplit(word) ? reading(flag, word) : word));
    const { chr, window, conditions } = this.words;
    const [snp, bg] = [itemsOf('--snp', this.words.snp), itemsOf('--bg', this.words.bg)];
    const lists = this.words.lists.map(({ file, words }) => ({ file, words: [...new Set(itemsOf('--snpf', words))] }));
    this.plainLists = this.words.plainLists.map((list) => ({
      ...list,
      names: [...new Set(itemsOf(list.flag, list.names))],
    }));
    const terms: Term[] = (this.terms = []);
    const groups: string[] = (this.groups = []);
    const background = new Set(bg);
    const inGroups = isFinal && this.crossing;

    function add(flag: SelectionFlag, label: string, items: readonly string[], file?: string): void {
      // A background name is in every model already: as a group, it would leave nothing to choose from.
      const isGroup =
        inGroups && items.some((item) => !item.startsWith('-') && (flag === '--chr' || !background.has(item)));
      const inclusion = INCLUDED | (isGroup ? groupMark(groups.push(label) - 1) : 0);
      for (const item of items) terms.push(termOf(flag, item, inclusion, file));
    }

    for (const item of snp) add('--snp', item, [item]);
    for (const { file, words: items } of lists) add('--snpf', file, items, file);
    for (const item of chr.flatMap((word) => separated('--chr', word))) add('--chr', `chromosome ${item}`, [item]);
    for (const item of window) add('--window', `window ${item}`, [item]);
    for (const text of background) {
      if (text.startsWith('-') && isFinal)
        throw new UsageError(`--bg takes no exclusions, such as ${text}; give those to --snp`);
      terms.push({ flag: '--bg', text, effect: MARK.background });
    }
    for (const text of conditions) terms.push({ flag: '--condition', text, effect: BORROWED });
    if (inGroups) checkGroups(groups.length, background.size);
  }
}

function checkGroups(groups: number, background: number): void {
  if (groups === 0) {
    throw new UsageError(
      '--x needs groups to cross: name them with --snp, --snpf, --chr or --window, as in --chr 1 2 --x',
    );
  }
  if (groups + background > LIMITS.order) {
    throw new UsageError(
      `--x would search models of order ${groups + background}, and the limit is ${LIMITS.order}: ` +
        'each item is a group of its own; to make one group of many SNPs, use a range or a --snpf file',
    );
  }
}

export interface Window {
  anchor: string;
  /** In kb. */
  up: number;
  down: number;
}

export function parseWindow(text: string): Window {
  const [, anchor, up, down] = /^(.+),(-1|\d+\.?\d*|\.\d+),(-1|\d+\.?\d*|\.\d+)$/.exec(text) ?? [];
  if (anchor === undefined) {
    throw new UsageError(`--window takes SNP,UP,DOWN in kb, with -1 for no bound, such as rs1,10,-1; not "${text}"`);
  }
  const reach = (kb: string): number => (kb === '-1' ? Infinity : Number(kb));
  return { anchor, up: reach(up!), down: reach(down!) };
}

/** Every way to read a word as "first-last". */
export function splits(text: string): [first: string, last: string][] {
  const found: [string, string][] = [];
  for (let at = text.indexOf('-', 1); at > 0 && at < text.length - 1; at = text.indexOf('-', at + 1)) {
    found.push([text.slice(0, at), text.slice(at + 1)]);
  }
  return found;
}
