import { normalUpperTail } from '../../stats/normal.js';

/** At this frequency half of all people carry the allele, so a planted effect leaves no trace in any lower order. */
export const BALANCED_FREQUENCY = 1 - Math.SQRT1_2;

/** Each effect is the share of the trait's variance that it explains. Noise takes the rest. */
export interface Effects {
  strength: number;
  mainEffect: number;
  gxeEffect: number;
  ancestryEffect: number;
  ageEffect: number;
  familyEffect: number;
}

/** What a person's trait depends on. `age` and `family` are standard normal. */
export interface Causes {
  /** Whether they carry each planted SNP's allele 1: the interaction's SNPs, the main effect's, then smoking's. */
  carries: boolean[];
  smoked: boolean;
  secondPopulation: boolean;
  age: number;
  family: number;
}

/** A yes-or-no cause, scaled to mean 0 and variance 1. */
interface Switch {
  chance: number;
  on: number;
  off: number;
  isOn(causes: Causes): boolean;
}

/** A product of independent switches has mean 0 whatever all but one of them are: a pure interaction. */
interface Term {
  weight: number;
  switches: Switch[];
}

type Outcome = [value: number, chance: number];

function switchOf(chance: number, isOn: Switch['isOn']): Switch {
  return { chance, on: Math.sqrt((1 - chance) / chance), off: -Math.sqrt(chance / (1 - chance)), isOn };
}

function combine(first: Outcome[], second: Outcome[], join: (a: number, b: number) => number): Outcome[] {
  return first.flatMap(([a, chanceA]) => second.map(([b, chanceB]): Outcome => [join(a, b), chanceA * chanceB]));
}

function outcomesOf({ weight, switches }: Term): Outcome[] {
  let outcomes: Outcome[] = [[weight, 1]];
  for (const { chance, on, off } of switches) {
    const states: Outcome[] = [
      [on, chance],
      [off, 1 - chance],
    ];
    outcomes = combine(outcomes, states, (a, b) => a * b);
  }
  return outcomes;
}

/** A liability with mean 0 and variance 1: the quantitative trait itself, or what a threshold turns into a status. */
export class TraitModel {
  /** How many SNPs `Causes.carries` covers. */
  plantedSnps = 0;
  private readonly terms: Term[] = [];
  private readonly noiseShare: number;

  constructor(
    private readonly effects: Effects,
    order: number,
    readonly plantedFrequency: number,
  ) {
    const carrier = (): Switch => {
      const snp = this.plantedSnps++;
      return switchOf(1 - (1 - plantedFrequency) ** 2, (causes) => causes.carries[snp]!);
    };
    const add = (share: number, switches: Switch[]): number => this.terms.push({ weight: Math.sqrt(share), switches });
    if (order > 0) add(effects.strength, Array.from({ length: order }, carrier));
    if (effects.mainEffect > 0) add(effects.mainEffect, [carrier()]);
    if (effects.gxeEffect > 0) add(effects.gxeEffect, [carrier(), switchOf(0.5, (causes) => causes.smoked)]);
    add(effects.ancestryEffect, [switchOf(0.5, (causes) => causes.secondPopulation)]);
    this.noiseShare = this.normalShare - effects.ageEffect - effects.familyEffect;
  }

  private get normalShare(): number {
    return this.terms.reduce((rest, { weight }) => rest - weight ** 2, 1);
  }

  /** `noise` is standard normal. */
  liability(causes: Causes, noise: number): number {
    let sum =
      Math.sqrt(this.noiseShare) * noise +
      Math.sqrt(this.effects.ageEffect) * causes.age +
      Math.sqrt(this.effects.familyEffect) * causes.family;
    for (const { weight, switches } of this.terms) {
      sum += switches.reduce((product, each) => product * (each.isOn(causes) ? each.on : each.off), weight);
    }
    return sum;
  }

  /** The liability that this share of the population exceeds, found by bisection on its mixture of normals. */
  threshold(prevalence: number): number {
    const means = this.terms.map(outcomesOf).reduce((all, next) => combine(all, next, (a, b) => a + b));
    const spread = Math.sqrt(this.normalShare);
    let threshold = 0;
    // By Chebyshev's inequality, the answer for a prevalence of 0.001 to 0.999 lies within ±32.
    for (let step = 16; step > 1e-9; step /= 2) {
      const above = means.reduce(
        (sum, [mean, chance]) => sum + chance * normalUpperTail((threshold - mean) / spread),
        0,
      );
      threshold += above > prevalence ? step : -step;
    }
    return threshold;
  }
}
