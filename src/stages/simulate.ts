import { setImmediate } from 'node:timers/promises';
import { UsageError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { counted, countedPeople, grouped } from '../core/wording.js';
import { peopleTsv } from '../report/people-tsv.js';
import { PURPOSE, Random } from '../stats/random.js';
import { type Block, type Dataset, snpsPerBlock } from '../streams/dataset.js';
import { withStep } from '../streams/history.js';
import { STDOUT, writeOutput } from '../streams/output.js';
import { rowBytes } from '../study/genotypes.js';
import { type Cohort, Recruiter, type SimulatedPhenotypes } from '../study/simulation/cohort.js';
import { Genotyper } from '../study/simulation/genotyper.js';
import { TraitModel } from '../study/simulation/trait-model.js';
import type { Snp } from '../study/snps.js';
import { settleOptions, type SimulateOptions, type SimulateSettings } from './simulate-options.js';

/** The names of the SNPs that affect the trait. */
export interface Planted {
  /** In file order; empty when none was planted. */
  interaction: string[];
  mainEffect: string | undefined;
  /** The SNP that interacts with smoking. */
  gxe: string | undefined;
}

export interface Simulation extends Dataset {
  planted: Planted;
  phenotypes: SimulatedPhenotypes;
}

const DRAW = { people: 1, places: 2, alleles: 3, missing: 4 } as const;
const SNP_SPACING = 5000;
const CHROMOSOME_LENGTH = 250_000_000;

function generator({ seed }: SimulateSettings, draw: keyof typeof DRAW): Random {
  return new Random(seed, PURPOSE.simulation, DRAW[draw]);
}

function snpName(index: number): string {
  return `rs${index + 1}`;
}

/** Makes up a study. The people are drawn at once, and the genotypes as the blocks are read. */
export async function simulate(options: SimulateOptions, log: Log): Promise<Simulation> {
  const { pheno, ...recorded } = options;
  if (pheno === STDOUT) throw new UsageError('--pheno needs a file name: standard output carries the dataset');
  const settings = settleOptions(options);
  const model = new TraitModel(settings, settings.interaction, settings.plantedMaf);
  const places = choosePlaces(settings, model.plantedSnps);
  const threshold = settings.trait === 'binary' ? model.threshold(settings.prevalence) : undefined;
  const progress = log.progress('drawing people');
  const cohort = await new Recruiter({ ...settings, threshold }, model, generator(settings, 'people'))
    .recruit(progress)
    .finally(() => progress.stop());
  if (pheno !== undefined) await writeOutput(pheno, peopleTsv(cohort.people, { ...cohort.phenotypes }));
  const planted = namePlanted(settings, places);
  describe(settings, cohort, planted, log);
  return {
    header: { history: withStep([], 'simulate', recorded), people: cohort.people, groups: [] },
    blocks: drawBlocks(settings, cohort, places, log),
    planted,
    phenotypes: cohort.phenotypes,
  };
}

function choosePlaces(settings: SimulateSettings, count: number): number[] {
  if (count > settings.snps) throw new UsageError(`the planted effects need ${count} SNPs; raise --snps`);
  const random = generator(settings, 'places');
  const places = new Set<number>();
  while (places.size < count) places.add(random.below(settings.snps));
  return [...places];
}

function namePlanted({ interaction, mainEffect, gxeEffect }: SimulateSettings, places: number[]): Planted {
  return {
    interaction: places
      .slice(0, interaction)
      .sort((first, second) => first - second)
      .map(snpName),
    mainEffect: mainEffect > 0 ? snpName(places[interaction]!) : undefined,
    gxe: gxeEffect > 0 ? snpName(places.at(-1)!) : undefined,
  };
}

function describe(settings: SimulateSettings, { people }: Cohort, planted: Planted, log: Log): void {
  const affected = people.filter(({ status }) => status === '2').length;
  const facts = [
    settings.trait === 'binary' ? `${grouped(affected)} affected` : 'quantitative trait',
    ...(settings.families > 0 ? [counted(settings.families, 'family', 'families')] : []),
  ];
  log.info(`${countedPeople(people.length)} (${facts.join(', ')}), ${counted(settings.snps, 'SNP')}`);
  if (planted.interaction.length > 0) log.info(`planted interaction: ${planted.interaction.join(',')}`);
  if (planted.mainEffect !== undefined) log.info(`planted main effect: ${planted.mainEffect}`);
  if (planted.gxe !== undefined) log.info(`planted gene x environment effect: ${planted.gxe},smoking`);
}

function snpAt(index: number, { snps, chromosomes }: SimulateSettings): Snp {
  const used = Math.min(chromosomes, snps);
  const chromosome = Math.floor((index * used) / snps);
  const first = Math.ceil((chromosome * snps) / used);
  const spacing = Math.min(SNP_SPACING, Math.floor(CHROMOSOME_LENGTH / Math.ceil(snps / used)));
  return {
    chromosome: String(chromosome + 1),
    name: snpName(index),
    distance: '0',
    position: (index - first + 1) * spacing,
    allele1: 'A',
    allele2: 'G',
    marks: 0,
  };
}

async function* drawBlocks(
  settings: SimulateSettings,
  cohort: Cohort,
  places: number[],
  log: Log,
): AsyncGenerator<Block> {
  const genotyper = new Genotyper(cohort, settings, generator(settings, 'alleles'), generator(settings, 'missing'));
  const plantedAt = new Map(places.map((place, number) => [place, number]));
  const [bytes, step] = [rowBytes(cohort.people.length), snpsPerBlock(cohort.people.length)];
  const progress = log.progress('drawing genotypes');
  try {
    for (let start = 0; start < settings.snps; start += step) {
      const count = Math.min(step, settings.snps - start);
      const block: Block = { snps: [], genotypes: new Uint8Array(count * bytes) };
      for (let row = 0; row < count; row++) {
        block.snps.push(snpAt(start + row, settings));
        block.genotypes.set(genotyper.next(plantedAt.get(start + row)), row * bytes);
      }
      yield block;
      progress.update((start + count) / settings.snps);
      // A reader that never waits would otherwise keep signals and timers out.
      await setImmediate();
    }
  } finally {
    progress.stop();
  }
}
