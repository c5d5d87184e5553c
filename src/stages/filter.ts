import { checkRange, type OptionNames } from '../core/checks.js';
import { DataError, UsageError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { readNameList } from '../formats/lists.js';
import type { Dataset } from '../streams/dataset.js';
import { optionsAsFlags, withStep } from '../streams/history.js';
import { parseWindow, Selection, type SnpList } from '../study/selection-terms.js';
import { checkGroupsFilled, dropBorrowed, selectFactors } from './filter/marks.js';
import { dropByMissingCalls } from './filter/missing-calls.js';
import { dropPeople, type PeopleOptions, selectPeople } from './filter/people.js';
import { filterRates, type RateOptions } from './filter/rates.js';
import { selectSnps } from './filter/snps.js';

export interface FilterOptions extends PeopleOptions, RateOptions {
  /** Names and ranges; here and in `chr` and `window`, a leading minus excludes. */
  snp?: string[];
  snpf?: string[];
  /** PLINK's lists of SNPs: only those in `extract` stay, and those in `exclude` go. */
  extract?: string;
  exclude?: string;
  chr?: string[];
  window?: string[];
  bg?: string[];
  x?: boolean;
  /** The largest fraction of missing calls that a person may have. */
  geno?: number;
}

// prettier-ignore
export const FILTER_OPTIONS: OptionNames<FilterOptions> = {
  snp: [], snpf: [], extract: 1, exclude: 1, chr: [], window: [], bg: [], x: 1, maf: 1, snpMissing: 1,
  geno: 1, keep: 1, remove: 1, exfam: [], exfamf: 1, exnosex: 1, male: 1, female: 1,
};

/** A scoring step to run inside a filter, and what it brings and needs. */
interface Scorer {
  factors: readonly string[];
  conditions: readonly string[];
  score(dataset: Dataset): Promise<Dataset>;
}

export function checkFilterOptions(options: FilterOptions): void {
  checkRange('--maf', options.maf, 0, 0.5);
  checkRange('--snp-missing', options.snpMissing, 0, 1);
  checkRange('--geno', options.geno, 0, 1);
  if (options.male && options.female) {
    throw new UsageError('--male and --female together leave nobody; to keep both sexes, use --exnosex');
  }
  options.window?.forEach(parseWindow);
}

export async function filter(dataset: Dataset, options: FilterOptions, log: Log): Promise<Dataset> {
  const factors = dataset.header.scoring?.factors.map(({ name }) => name) ?? [];
  const plan = await planFilter(dataset, options, [], log);
  return finish(await narrow(recorded(dataset, options), plan, factors, log), plan, log);
}

/**
 * One filter with scoring in its middle: people go before it; factors, --snp-missing and --maf come after.
 * The SNPs it conditions on stay until then, selected or not.
 */
export async function filterAround(
  dataset: Dataset,
  options: FilterOptions,
  scorer: Scorer,
  log: Log,
): Promise<Dataset> {
  const { maf, snpMissing, ...before } = options;
  const plan = await planFilter(dataset, options, scorer.conditions, log);
  const scored = await scorer.score(await narrow(recorded(dataset, before), plan, scorer.factors, log));
  return finish(recorded(dropBorrowed(scored), { maf, snpMissing }), plan, log);
}

interface Plan {
  /** Without those that `--x` turns off. */
  options: FilterOptions;
  selection: Selection;
}

async function planFilter(
  { header }: Dataset,
  given: FilterOptions,
  conditions: readonly string[],
  log: Log,
): Promise<Plan> {
  checkFilterOptions(given);
  const options = given.x || header.groups.length > 0 ? withoutFrequencies(given, log) : given;
  const { snp = [], snpf = [], chr = [], window = [], bg = [], x = false } = options;
  if (header.scoring) refusePeopleFilters(options);
  const lists = [];
  for (const file of snpf) {
    const words = await readNames(file);
    if (words.length === 0) throw new DataError(`--snpf ${file} names no SNP; check the file`);
    lists.push({ file, words });
  }
  const plainLists: SnpList[] = [];
  for (const option of ['extract', 'exclude'] as const) {
    const file = options[option];
    if (file !== undefined) plainLists.push({ flag: `--${option}`, file, names: await readNames(file) });
  }
  if (x && header.groups.length > 0) log.warn(`--x replaces the earlier groups (${header.groups.join('; ')})`);
  return { options, selection: new Selection({ snp, lists, plainLists, chr, window, bg, conditions, x }) };
}

async function readNames(file: string): Promise<string[]> {
  return (await readNameList(file, 'kept')).map(({ name }) => name);
}

function withoutFrequencies({ maf, geno, ...rest }: FilterOptions, log: Log): FilterOptions {
  for (const [flag, value] of Object.entries({ '--geno': geno, '--maf': maf })) {
    if (value !== undefined)
      log.warn(`${flag} is ignored under --x; to apply it, use a \`gmdr filter\` before the one with --x`);
  }
  return rest;
}

function refusePeopleFilters({ keep, remove, exfam, exfamf, exnosex, male, female, geno }: FilterOptions): void {
  const [flag] = optionsAsFlags({ keep, remove, exfam, exfamf, exnosex, male, female, geno });
  if (flag === undefined) return;
  throw new UsageError(`${flag} drops people, which would leave the scores stale; filter people before \`gmdr score\``);
}

async function narrow(
  dataset: Dataset,
  { options, selection }: Plan,
  factors: readonly string[],
  log: Log,
): Promise<Dataset> {
  // The people's lists are read first, so that a bad one fails before a pass over the genotypes.
  const people = await selectPeople(dataset.header.people, options, log);
  const selected = await selectSnps({ ...dataset, header: { ...dataset.header, people } }, selection, factors, log);
  return dropPeople(options.geno === undefined ? selected : await dropByMissingCalls(selected, options.geno, log), log);
}

function finish(dataset: Dataset, { options, selection }: Plan, log: Log): Dataset {
  return checkGroupsFilled(filterRates(selectFactors(dataset, selection, log), options, log));
}

function recorded({ header, blocks }: Dataset, options: FilterOptions): Dataset {
  if (optionsAsFlags(options).length === 0) return { header, blocks };
  return { header: { ...header, history: withStep(header.history, 'filter', options) }, blocks };
}
