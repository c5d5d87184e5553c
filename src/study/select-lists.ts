import type { Log } from '../core/log.js';
import { counted, listed } from '../core/wording.js';
import { EXCLUDED_BY, type SnpList } from './selection-terms.js';

/** `--extract` and `--exclude`. As in PLINK, they only ever remove SNPs, and every word is a name. */
export class ListSelector {
  /** With how many SNPs have each name. */
  private lists: (SnpList & { counts: Map<string, number> })[] = [];

  constructor(lists: readonly SnpList[]) {
    this.use(lists);
  }

  /** After the survey, these may hold only names that the first lists did. */
  use(lists: readonly SnpList[]): void {
    this.lists = lists.map((list, at) => ({
      ...list,
      counts: new Map(list.names.map((name) => [name, this.lists[at]?.counts.get(name) ?? 0])),
    }));
  }

  hasMet(name: string): boolean {
    return this.lists.some(({ counts }) => counts.get(name));
  }

  survey(name: string): void {
    for (const { counts } of this.lists) {
      const count = counts.get(name);
      if (count !== undefined) counts.set(name, count + 1);
    }
  }

  settle(log: Log): void {
    for (const { flag, file, names, counts } of this.lists) {
      const warn = (found: string[], what: string): void => {
        if (found.length > 0) log.warn(`${flag} ${file}: ${counted(found.length, 'name')} ${what}: ${listed(found)}`);
      };
      const withCount = (fits: (count: number) => boolean): string[] => names.filter((name) => fits(counts.get(name)!));
      warn(
        withCount((count) => count === 0),
        'skipped, which no SNP has',
      );
      warn(
        withCount((count) => count > 1),
        'matched several SNPs',
      );
    }
  }

  effect(name: string): number {
    let effect = 0;
    for (const { flag, counts } of this.lists) {
      if (counts.has(name) === (flag === '--exclude')) effect |= EXCLUDED_BY[flag];
    }
    return effect;
  }
}
