import { DataError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { counted, listed } from '../core/wording.js';
import { INCLUDED, parseWindow, splits, type Term, type Window, type Word } from './selection-terms.js';
import { NameMap, type Snp } from './snps.js';

/** A name that the terms mention, whole or as the end of a range. */
interface Watch {
  effect: number;
  /** The other ends of the ranges that it may open or close. */
  otherEnds?: Watch[];
  /** How many SNPs have this name. */
  count: number;
  first?: { place: number; chromosome: string; position: number };
}

interface Range {
  first: number;
  last: number;
  effect: number;
}

type WindowTerm = Term & Window & { watch: Watch };

function isWithin({ watch, up, down }: WindowTerm, { chromosome, position }: Snp): boolean {
  const anchor = watch.first!;
  const kb = (position - anchor.position) / 1000;
  return chromosome === anchor.chromosome && -up <= kb && kb <= down;
}

function mayBeRange({ flag }: Word): boolean {
  return flag === '--snp' || flag === '--snpf';
}

/** The terms that name SNPs: alone, as the ends of a range, or as the anchor of a window. */
export class NameSelector {
  private readonly watches = new NameMap<Watch>();
  private names: Term[] = [];
  private windows: WindowTerm[] = [];
  private openRanges = 0;
  /** Those not reached yet, the nearest last. */
  private ranges: Range[] = [];
  private current: Range[] = [];
  readonly needsSurvey: boolean;

  constructor(terms: readonly Term[]) {
    this.use(terms);
    this.needsSurvey = this.windows.length > 0 || terms.some((term) => mayBeRange(term) && term.text.includes('-'));
  }

  /** After the survey, these may mention only names that the first terms did. */
  use(terms: readonly Term[]): void {
    [this.names, this.windows] = [[], []];
    for (const watch of this.watches.values()) watch.effect = 0;
    for (const term of terms) {
      if (term.flag === '--window') {
        const window = parseWindow(term.text);
        this.windows.push({ ...term, ...window, watch: this.watch(window.anchor) });
      } else {
        this.addName(term);
      }
    }
  }

  /** Whether the survey met this name, or both ends of this range. */
  hasMet(term: Word): boolean {
    const readings = [[term.text], ...(mayBeRange(term) ? splits(term.text) : [])];
    return readings.some((names) => names.every((name) => this.watches.get(name)?.first));
  }

  private watch(name: string): Watch {
    let watch = this.watches.get(name);
    if (!watch) this.watches.set(name, (watch = { effect: 0, count: 0 }));
    return watch;
  }

  private addName(term: Term): void {
    this.names.push(term);
    this.watch(term.text).effect |= term.effect;
    for (const [from, to] of mayBeRange(term) ? splits(term.text) : []) {
      const [first, last] = [this.watch(from), this.watch(to)];
      if (first === last || !(term.effect & INCLUDED)) continue;
      (first.otherEnds ??= []).push(last);
      (last.otherEnds ??= []).push(first);
    }
  }

  /** Notes the SNP, and says whether a term may turn out to include it or to start or end at it. */
  survey(snp: Snp, place: number): boolean {
    const watch = this.watches.size > 0 ? this.watches.of(snp) : undefined;
    if (!watch) return this.openRanges > 0 || this.windows.some((each) => !each.watch.first || isWithin(each, snp));
    if (watch.count++ === 0) {
      watch.first = { place, chromosome: snp.chromosome, position: snp.position };
      for (const end of watch.otherEnds ?? []) this.openRanges += end.first ? -1 : 1;
    }
    return true;
  }

  /** Checks every name against the SNPs surveyed, and finds the ranges. */
  settle(log: Log): void {
    const unknownByFile = new Map<string, string[]>();
    for (const term of this.names) {
      // `score` checks the names of --condition.
      if (term.flag === '--condition' || this.isKnown(term, term.text) || this.addRange(term)) continue;
      if (term.file === undefined) throw unknownName(term, term.text);
      if (!unknownByFile.has(term.file)) unknownByFile.set(term.file, []);
      unknownByFile.get(term.file)!.push(term.text);
    }
    for (const window of this.windows)
      if (!this.isKnown(window, window.anchor)) throw unknownName(window, window.anchor);
    for (const [file, names] of unknownByFile) {
      log.warn(`--snpf ${file}: skipped ${counted(names.length, 'name')} that no SNP has: ${listed(names)}`);
    }
    this.ranges.sort((one, other) => other.first - one.first);
  }

  private isKnown(term: Term, name: string): boolean {
    const { count } = this.watches.get(name)!;
    if (count <= 1) return count === 1;
    throw new DataError(
      `${origin(term)}: ${counted(count, 'SNP')} are named "${name}"; add @chromosome:position to the name, or rename them`,
    );
  }

  private addRange(term: Term): boolean {
    if (!mayBeRange(term)) return false;
    const readings = splits(term.text).filter((ends) => ends.every((name) => this.watches.get(name)!.first));
    if (readings.length > 1) {
      const choices = readings.map(([first, last]) => `"${first}" to "${last}"`).join(' or ');
      throw new DataError(`${origin(term)}: "${term.text}" could mean ${choices}; name the SNPs one by one`);
    }
    if (!readings[0]?.every((name) => this.isKnown(term, name))) return false;
    const places = readings[0].map((name) => this.watches.get(name)!.first!.place);
    this.ranges.push({ first: Math.min(...places), last: Math.max(...places), effect: term.effect });
    return true;
  }

  /** Call it with ascending places. */
  effect(snp: Snp, place: number): number {
    let effect = this.watches.size > 0 ? (this.watches.of(snp)?.effect ?? 0) : 0;
    while (this.ranges.length > 0 && this.ranges.at(-1)!.first <= place) this.current.push(this.ranges.pop()!);
    if (this.current.length > 0) this.current = this.current.filter(({ last }) => last >= place);
    for (const range of this.current) effect |= range.effect;
    for (const window of this.windows) if (isWithin(window, snp)) effect |= window.effect;
    return effect;
  }
}

function origin({ flag, file }: Term): string {
  return file === undefined ? flag : `${flag} ${file}`;
}

function unknownName(term: Term, name: string): DataError {
  let advice = 'check the spelling';
  if (term.flag !== '--window') advice += ' (a factor can be named after `gmdr score --factor`)';
  if (name.includes('-')) advice = mayBeRange(term) ? 'a range needs two known names' : `${term.flag} takes no ranges`;
  if (name.includes(',')) advice = 'if these are several names, separate them with spaces';
  return new DataError(`${term.flag}: no SNP is named "${name}"; ${advice}`);
}
