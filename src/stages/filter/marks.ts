import { DataError } from '../../core/errors.js';
import type { Log } from '../../core/log.js';
import { counted, listed } from '../../core/wording.js';
import type { Block, Dataset } from '../../streams/dataset.js';
import { BORROWED, EXCLUDED, GROUP_MARKS, INCLUDED, type Selection, type Word } from '../../study/selection-terms.js';
import { groupMark, MARK } from '../../study/snps.js';
import { pickSnps } from './blocks.js';

/** Turns what the terms say of a SNP or factor into its marks. */
export class Marker {
  private readonly crossing: boolean;

  constructor(
    { crossing }: Selection,
    private readonly log: Log,
  ) {
    this.crossing = crossing;
  }

  marks({ name, marks }: { name: string; marks: number }, effect: number): number {
    const merged = (this.crossing ? marks & ~GROUP_MARKS : marks) | (effect & (GROUP_MARKS | MARK.background));
    if (!(merged & MARK.background)) return merged;
    if (effect & EXCLUDED) {
      this.log.warn(`${name} stays although it is excluded: --bg exempts it from every filter`);
    } else if (merged & GROUP_MARKS || (this.crossing && effect & INCLUDED)) {
      this.log.warn(`${name} is background, so it is in every model and counts in no --x group`);
    }
    return merged & ~GROUP_MARKS;
  }
}

/** Factors are columns of the phenotype file, whose names match in any letter case. */
export function isFactorTerm(factors: readonly string[]): (term: Word) => boolean {
  const names = new Set(factors.map((name) => name.toLowerCase()));
  return ({ flag, text }) =>
    names.size > 0 && ['--snp', '--snpf', '--bg'].includes(flag) && names.has(text.toLowerCase());
}

/** Marks the factors that a selection names. Only an explicit exclusion removes one. */
export function selectFactors({ header, blocks }: Dataset, selection: Selection, log: Log): Dataset {
  const { scoring } = header;
  if (!scoring) return { header, blocks };
  const marker = new Marker(selection, log);
  const factors = scoring.factors.flatMap((factor) => {
    const effect = selection.terms.filter(isFactorTerm([factor.name])).reduce((sum, term) => sum | term.effect, 0);
    const marks = marker.marks(factor, effect);
    if (effect & MARK.background) log.info(`--bg keeps the factor ${factor.name} as background`);
    return effect & EXCLUDED && !(marks & MARK.background) ? [] : [{ ...factor, marks }];
  });
  const removed = scoring.factors.length - factors.length;
  if (removed > 0) log.info(`exclusions removed ${counted(removed, 'factor')}, leaving ${factors.length}`);
  const idle = factors.filter(({ marks }) => !(marks & (GROUP_MARKS | MARK.background))).map(({ name }) => name);
  if (selection.crossing && idle.length > 0) {
    log.warn(`no model will hold ${listed(idle)}: under --x, name a factor with --snp or --bg`);
  }
  return { header: { ...header, scoring: { ...scoring, factors } }, blocks };
}

export function dropBorrowed({ header, blocks }: Dataset): Dataset {
  async function* own(): AsyncGenerator<Block> {
    for await (const block of blocks) {
      const kept = pickSnps(block, (snp) => (snp.marks & BORROWED ? undefined : snp));
      if (kept.snps.length > 0) yield kept;
    }
  }
  return { header, blocks: own() };
}

/** Fails after the last block if an `--x` group has no member, since no model could then be made. */
export function checkGroupsFilled({ header, blocks }: Dataset): Dataset {
  async function* checked(): AsyncGenerator<Block> {
    let seen = 0;
    for (const { marks } of header.scoring?.factors ?? []) seen |= marks;
    for await (const block of blocks) {
      for (const { marks } of block.snps) seen |= marks;
      yield block;
    }
    const empty = header.groups.find((_, group) => !(seen & groupMark(group)));
    if (empty !== undefined) {
      throw new DataError(
        `the --x group "${empty}" is empty: its SNPs are unknown, filtered out or background; change it or the filters`,
      );
    }
  }
  return { header, blocks: header.groups.length > 0 ? checked() : blocks };
}
