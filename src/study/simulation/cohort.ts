import { setImmediate } from 'node:timers/promises';
import { UsageError } from '../../core/errors.js';
import type { Progress } from '../../core/log.js';
import type { Random } from '../../stats/random.js';
import { type Person, SEX, type Sex } from '../people.js';
import type { Causes, TraitModel } from './trait-model.js';

/** The columns of the phenotype file, one entry a person. */
export interface SimulatedPhenotypes {
  age: number[];
  pc1: number[];
  bmi: number[];
  smoking: string[];
}

export interface Recruitment {
  people: number;
  cases: number;
  controls: number;
  families: number;
  children: number;
  affectedChildren: number;
  untypedParents: number;
  /** The liability above which a person is affected. Without it the trait is quantitative. */
  threshold: number | undefined;
}

/** Families come first, each as father, mother and children; the unrelated follow. */
export interface Cohort {
  people: Person[];
  phenotypes: SimulatedPhenotypes;
  families: number;
  children: number;
  secondPopulation: boolean[];
  untyped: number[];
  /** For each planted SNP and person, two bits: a set bit is a copy of allele 2. */
  plantedAlleles: number[][];
}

interface Candidate extends Causes {
  alleles: number[];
  liability: number;
}

type Background = Pick<Causes, 'secondPopulation' | 'family'>;

const MOST_REJECTIONS = 1_000_000;
const DRAWS_BETWEEN_PAUSES = 50_000;
const BOTH_ALLELE_2 = 3;

function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random.uniform())) * Math.cos(2 * Math.PI * random.uniform());
}

function coin(random: Random): boolean {
  return (random.uint32() & 1) === 1;
}

function rounded(value: number, decimals: number): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals;
}

/** A child's two allele bits: one from each parent, as the two lowest bits of `coins` choose. */
export function inherit(father: number, mother: number, coins: number): number {
  return ((father >> (coins & 1)) & 1) | (((mother >> ((coins >> 1) & 1)) & 1) << 1);
}

/** Draws people from the population, and keeps those that the study's design asks for. */
export class Recruiter {
  private readonly cohort: Cohort;
  private draws = 0;

  constructor(
    private readonly wanted: Recruitment,
    private readonly model: TraitModel,
    private readonly random: Random,
  ) {
    this.cohort = {
      people: [],
      phenotypes: { age: [], pc1: [], bmi: [], smoking: [] },
      families: wanted.families,
      children: wanted.children,
      secondPopulation: [],
      untyped: [],
      plantedAlleles: Array.from({ length: model.plantedSnps }, () => []),
    };
  }

  async recruit(progress: Progress): Promise<Cohort> {
    const { families, people, cases, controls } = this.wanted;
    const units = families + people + cases + controls;
    for (let unit = 0, rejections = 0; unit < units;) {
      const unrelated = unit - families;
      const affected = people > 0 ? undefined : unrelated < cases;
      if (unrelated < 0 ? this.tryFamily(`F${unit + 1}`) : this.tryUnrelated(`P${unrelated + 1}`, affected)) {
        unit++;
        rejections = 0;
      } else if (++rejections === MOST_REJECTIONS) {
        throw new UsageError(
          'too few families have so many affected children; lower --affected-children or raise --prevalence',
        );
      }
      if (this.draws < DRAWS_BETWEEN_PAUSES) continue;
      this.draws = 0;
      progress.update(unit / units);
      // Lets Ctrl-C through.
      await setImmediate();
    }
    return this.cohort;
  }

  private isAffected({ liability }: Candidate): boolean {
    return liability > (this.wanted.threshold ?? Infinity);
  }

  private background(): Background {
    return { secondPopulation: coin(this.random), family: normal(this.random) };
  }

  private draw({ secondPopulation, family }: Background, parents?: [Candidate, Candidate]): Candidate {
    const { random, model } = this;
    const allele = (): number => Number(random.uniform() >= model.plantedFrequency);
    const alleles = this.cohort.plantedAlleles.map((_, snp) =>
      parents
        ? inherit(parents[0].alleles[snp]!, parents[1].alleles[snp]!, random.uint32())
        : allele() | (allele() << 1),
    );
    const carries = alleles.map((pair) => pair !== BOTH_ALLELE_2);
    const candidate = {
      secondPopulation,
      family,
      alleles,
      carries,
      smoked: coin(random),
      age: normal(random),
      liability: 0,
    };
    candidate.liability = model.liability(candidate, normal(random));
    this.draws++;
    return candidate;
  }

  private tryUnrelated(id: string, affected: boolean | undefined): boolean {
    const candidate = this.draw(this.background());
    if (affected !== undefined && affected !== this.isAffected(candidate)) return false;
    this.enrol(candidate, id, id, '', '');
    return true;
  }

  private tryFamily(fid: string): boolean {
    const background = this.background();
    const parents: [Candidate, Candidate] = [this.draw(background), this.draw(background)];
    const children = Array.from({ length: this.wanted.children }, () => this.draw(background, parents));
    if (children.filter((child) => this.isAffected(child)).length < this.wanted.affectedChildren) return false;
    const [father, mother] = [`${fid}-father`, `${fid}-mother`];
    this.enrolParent(parents[0], fid, father, SEX.male);
    this.enrolParent(parents[1], fid, mother, SEX.female);
    children.forEach((child, index) => this.enrol(child, fid, `${fid}-child${index + 1}`, father, mother));
    return true;
  }

  private enrolParent(parent: Candidate, fid: string, iid: string, sex: Sex): void {
    if (this.random.uniform() < this.wanted.untypedParents) this.cohort.untyped.push(this.cohort.people.length);
    this.enrol(parent, fid, iid, '', '', sex);
  }

  private enrol(candidate: Candidate, fid: string, iid: string, father: string, mother: string, sex?: Sex): void {
    const { random, cohort } = this;
    const binary = this.isAffected(candidate) ? '2' : '1';
    const status = this.wanted.threshold === undefined ? candidate.liability.toFixed(4) : binary;
    sex ??= coin(random) ? SEX.male : SEX.female;
    cohort.people.push({ fid, iid, father, mother, sex, status, removed: false });
    cohort.secondPopulation.push(candidate.secondPopulation);
    candidate.alleles.forEach((pair, snp) => cohort.plantedAlleles[snp]!.push(pair));
    const { age, pc1, bmi, smoking } = cohort.phenotypes;
    age.push(rounded(55 + 8 * candidate.age, 1));
    pc1.push(rounded((candidate.secondPopulation ? 1 : -1) + 0.05 * normal(random), 4));
    bmi.push(rounded(26 + 3 * this.model.liability(candidate, normal(random)), 2));
    smoking.push(candidate.smoked ? (coin(random) ? 'current' : 'former') : 'never');
  }
}
