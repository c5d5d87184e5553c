import { DataError } from '../../core/errors.js';
import type { Log } from '../../core/log.js';
import { listed } from '../../core/wording.js';
import { spoolBlocks } from '../../streams/block-spool.js';
import type { Block, Dataset } from '../../streams/dataset.js';
import { ChromosomeSelector } from '../../study/select-chromosomes.js';
import { ListSelector } from '../../study/select-lists.js';
import { NameSelector } from '../../study/select-names.js';
import {
  BORROWED,
  EXCLUDED,
  EXCLUDED_BY,
  INCLUDED,
  type Selection,
  type Term,
  type Word,
} from '../../study/selection-terms.js';
import { MARK, plainName, type Snp } from '../../study/snps.js';
import { pickSnps, reportRemovedSnps } from './blocks.js';
import { isFactorTerm, Marker } from './marks.js';

const EXCLUSIONS = Object.entries(EXCLUDED_BY).map(([flag, bit]) => ({
  label: flag.startsWith('--ex') ? flag : `excluding by ${flag}`,
  bit,
}));

/** Applies a selection to the SNPs. Terms that name one of `factors` are left to `selectFactors`. */
export async function selectSnps(
  { header, blocks }: Dataset,
  selection: Selection,
  factors: readonly string[],
  log: Log,
): Promise<Dataset> {
  const { terms, plainLists } = selection;
  if (plainLists.length === 0 && terms.every(({ effect }) => effect === BORROWED)) return { header, blocks };
  const selector = new SnpSelector(selection, factors, log);
  async function* candidates(): AsyncGenerator<Block> {
    for await (const block of blocks) yield pickSnps(block, (snp) => (selector.survey(snp) ? snp : undefined));
    selector.settle();
  }
  // Ranges, windows, commas and whether 23 means X are clear only once every SNP has been seen. The rest can flow.
  const surveyed = selector.needsSurvey ? await spoolBlocks(candidates()) : candidates();
  async function* selected(): AsyncGenerator<Block> {
    for await (const block of surveyed) {
      const kept = pickSnps(block, (snp) => selector.choose(snp));
      if (kept.snps.length > 0) yield kept;
    }
    selector.report();
  }
  const groups = selection.crossing ? selection.groups : header.groups;
  return { header: { ...header, groups }, blocks: selected() };
}

/** `survey` sees every SNP and passes a superset of the selection; `choose` decides on those, in the same order. */
class SnpSelector {
  private readonly names: NameSelector;
  private readonly chromosomes: ChromosomeSelector;
  private readonly lists: ListSelector;
  private readonly marker: Marker;
  private readonly isFactor: (word: Word) => boolean;
  /** The flags that include something, as one label; '' when all SNPs are in. */
  private inclusion = '';
  private exclusions: { label: string; bit: number; removed: number }[] = [];
  private namedFactors = new Set<string>();
  /** Whoever includes a factor by name may want no SNP at all. */
  private factorsSuffice = false;
  private readonly background: string[] = [];
  private total = 0;
  private candidates = 0;
  private decided = 0;
  private included = 0;
  readonly needsSurvey: boolean;

  constructor(
    private readonly selection: Selection,
    factors: readonly string[],
    private readonly log: Log,
  ) {
    this.isFactor = isFactorTerm(factors);
    this.names = new NameSelector(this.nameTerms());
    this.chromosomes = new ChromosomeSelector(this.chromosomeTerms());
    this.lists = new ListSelector(selection.plainLists);
    this.marker = new Marker(selection, log);
    this.sumUpTerms();
    this.needsSurvey = selection.dependsOnNames || this.names.needsSurvey || this.chromosomes.needsSurvey;
  }

  private sumUpTerms(): void {
    const { terms, plainLists } = this.selection;
    const including = terms.filter(({ effect }) => effect & INCLUDED);
    this.inclusion = [...new Set(including.map(({ flag }) => flag))].join(' with ');
    const effects = [
      ...terms.filter((term) => !this.isFactor(term)).map(({ effect }) => effect),
      ...plainLists.map(({ flag }) => EXCLUDED_BY[flag]),
    ];
    const used = EXCLUSIONS.filter(({ bit }) => effects.some((effect) => effect & bit));
    this.exclusions = used.map((exclusion) => ({ ...exclusion, removed: 0 }));
    const factorTerms = terms.filter(this.isFactor);
    this.namedFactors = new Set(factorTerms.map(({ text }) => text));
    this.factorsSuffice = factorTerms.some(({ effect }) => effect & INCLUDED);
  }

  private nameTerms(): Term[] {
    return this.selection.terms.filter((term) => term.flag !== '--chr' && !this.isFactor(term));
  }

  private chromosomeTerms(): Term[] {
    return this.selection.terms.filter(({ flag }) => flag === '--chr');
  }

  survey(snp: Snp): boolean {
    this.total++;
    if (this.namedFactors.size > 0 && this.namedFactors.has(snp.name)) {
      throw new DataError(`"${snp.name}" names both a SNP and a factor; rename the column of the phenotype file`);
    }
    this.lists.survey(snp.name);
    const byName = this.names.survey(snp, this.candidates);
    const byChromosome = this.chromosomes.survey(snp.chromosome);
    const mayKeepAll = this.inclusion === '' || this.selection.mayOnlyExclude;
    const isCandidate = byName || byChromosome || mayKeepAll || (snp.marks & MARK.background) !== 0;
    if (isCandidate) this.candidates++;
    return isCandidate;
  }

  settle(): void {
    if (this.selection.dependsOnNames) {
      this.selection.settle((word) => this.isFactor(word) || this.names.hasMet(word) || this.lists.hasMet(word.text));
      this.names.use(this.nameTerms());
      this.chromosomes.use(this.chromosomeTerms());
      this.lists.use(this.selection.plainLists);
      this.sumUpTerms();
    }
    this.names.settle(this.log);
    this.chromosomes.settle(this.log);
    this.lists.settle(this.log);
  }

  choose(snp: Snp): Snp | undefined {
    const effect =
      this.names.effect(snp, this.decided++) | this.chromosomes.effect(snp.chromosome) | this.lists.effect(snp.name);
    const marks = this.marker.marks(snp, effect);
    if (effect & MARK.background) this.background.push(plainName(snp));
    if (this.keeps(effect, marks)) return marks === snp.marks ? snp : { ...snp, marks };
    return effect & BORROWED ? { ...snp, marks: BORROWED } : undefined;
  }

  private keeps(effect: number, marks: number): boolean {
    const isBackground = (marks & MARK.background) !== 0;
    if (!isBackground && this.inclusion !== '' && !(effect & INCLUDED)) return false;
    this.included++;
    if (isBackground || !(effect & EXCLUDED)) return true;
    this.exclusions.find(({ bit }) => effect & bit)!.removed++;
    return false;
  }

  report(): void {
    const removals = this.exclusions.map(({ label, removed }): [string, number] => [label, removed]);
    if (this.inclusion !== '') removals.unshift([this.inclusion, this.total - this.included]);
    if (this.background.length > 0) this.log.info(`--bg keeps ${listed(this.background)} as background`);
    reportRemovedSnps(this.total, removals, this.log, this.factorsSuffice);
  }
}
