import { checkRange, checkSeed, checkWhole } from '../core/checks.js';
import { UsageError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { countedPeople, grouped } from '../core/wording.js';
import { DEFAULT_SEED } from '../stats/random.js';
import { BALANCED_FREQUENCY, type Effects } from '../study/simulation/trait-model.js';

const TRAITS = ['binary', 'quantitative'] as const;

/** The flags of `gmdr simulate`. docs/simulate.md gives the model. */
export interface SimulateOptions extends Partial<Effects> {
  people?: number;
  cases?: number;
  controls?: number;
  families?: number;
  children?: number;
  affectedChildren?: number;
  untypedParents?: number;
  snps?: number;
  chromosomes?: number;
  mafMin?: number;
  mafMax?: number;
  missing?: number;
  fst?: number;
  trait?: (typeof TRAITS)[number];
  prevalence?: number;
  /** The order of the planted interaction. */
  interaction?: number;
  plantedMaf?: number;
  seed?: number;
  /** Where to write the phenotype file. */
  pheno?: string;
}

export type SimulateSettings = Required<Omit<SimulateOptions, 'pheno'>>;

const MOST_EXPLAINED = 0.99;
const MOST_INTERACTING = 8;
const MOST_CHILDREN = 100;
const AUTOSOMES = 22;

/** The options, checked and with every default filled in. */
export function settleOptions(options: SimulateOptions): SimulateSettings {
  checkCombinations(options);
  const settings: SimulateSettings = {
    people: options.people ?? ((options.cases ?? options.families) === undefined ? 1000 : 0),
    cases: options.cases ?? 0,
    controls: options.controls ?? 0,
    families: options.families ?? 0,
    children: options.children ?? 2,
    affectedChildren: options.affectedChildren ?? 0,
    untypedParents: options.untypedParents ?? 0,
    snps: options.snps ?? 100,
    chromosomes: options.chromosomes ?? 2,
    mafMin: options.mafMin ?? Math.min(0.05, options.mafMax ?? 1),
    mafMax: options.mafMax ?? 0.5,
    missing: options.missing ?? 0,
    fst: options.fst ?? 0,
    trait: options.trait ?? 'binary',
    prevalence: options.prevalence ?? 0.5,
    interaction: options.interaction ?? 0,
    plantedMaf: options.plantedMaf ?? BALANCED_FREQUENCY,
    strength: options.strength ?? (options.interaction === undefined ? 0 : 0.05),
    mainEffect: options.mainEffect ?? 0,
    gxeEffect: options.gxeEffect ?? 0,
    ancestryEffect: options.ancestryEffect ?? (options.fst ? 0.2 : 0),
    ageEffect: options.ageEffect ?? 0,
    familyEffect: options.familyEffect ?? 0,
    seed: options.seed ?? DEFAULT_SEED,
  };
  checkSizes(settings);
  checkWhole('--interaction', options.interaction, 2, MOST_INTERACTING);
  checkRates(settings);
  checkEffects(settings);
  return settings;
}

function checkCombinations(options: SimulateOptions): void {
  const given = (name: keyof SimulateOptions): boolean => options[name] !== undefined;
  const conflicts: [found: boolean, message: string][] = [
    [given('cases') !== given('controls'), '--cases and --controls go together; give both'],
    [given('people') && given('cases'), 'give --people, or --cases and --controls, but not both'],
    [
      !given('families') && (given('children') || given('affectedChildren') || given('untypedParents')),
      '--children, --affected-children and --untyped-parents describe families; add --families N',
    ],
    [given('strength') && !given('interaction'), '--strength needs an interaction; add --interaction 2'],
    [
      given('plantedMaf') && !(given('interaction') || given('mainEffect') || given('gxeEffect')),
      '--planted-maf needs a planted SNP; add --interaction, --main-effect or --gxe-effect',
    ],
    [
      options.trait === 'quantitative' && (given('cases') || given('prevalence') || given('affectedChildren')),
      '--cases, --controls, --prevalence and --affected-children need a binary trait; leave out --trait quantitative',
    ],
    [!TRAITS.includes(options.trait ?? 'binary'), `--trait takes ${TRAITS.join(' or ')}, not ${options.trait!}`],
  ];
  const conflict = conflicts.find(([found]) => found);
  if (conflict) throw new UsageError(conflict[1]);
}

function checkSizes(settings: SimulateSettings): void {
  for (const name of ['people', 'cases', 'controls', 'families'] as const) {
    checkWhole(`--${name}`, settings[name], 0, LIMITS.people);
  }
  checkWhole('--children', settings.children, 1, MOST_CHILDREN);
  checkWhole('--affected-children', settings.affectedChildren, 0, settings.children);
  checkWhole('--snps', settings.snps, 1, LIMITS.snps);
  checkWhole('--chromosomes', settings.chromosomes, 1, AUTOSOMES);
  checkSeed(settings.seed);
  const total = settings.people + settings.cases + settings.controls + settings.families * (2 + settings.children);
  if (total === 0 || total > LIMITS.people) {
    throw new UsageError(`that makes ${countedPeople(total)}; ask for 1 to ${grouped(LIMITS.people)}`);
  }
}

function checkRates(settings: SimulateSettings): void {
  checkRange('--untyped-parents', settings.untypedParents, 0, 1);
  checkRange('--maf-max', settings.mafMax, 0, 0.5);
  checkRange('--maf-min', settings.mafMin, 0, settings.mafMax);
  checkRange('--planted-maf', settings.plantedMaf, 0.01, 0.5);
  checkRange('--missing', settings.missing, 0, 1);
  checkRange('--fst', settings.fst, 0, 0.5);
  checkRange('--prevalence', settings.prevalence, 0.001, 0.999);
}

function checkEffects(settings: SimulateSettings): void {
  const shares = Object.entries({
    '--strength': settings.strength,
    '--main-effect': settings.mainEffect,
    '--gxe-effect': settings.gxeEffect,
    '--ancestry-effect': settings.ancestryEffect,
    '--age-effect': settings.ageEffect,
    '--family-effect': settings.familyEffect,
  });
  for (const [flag, share] of shares) checkRange(flag, share, 0, MOST_EXPLAINED);
  if (shares.reduce((sum, [, share]) => sum + share, 0) <= MOST_EXPLAINED + 1e-9) return;
  const used = shares.filter(([, share]) => share > 0).map((pair) => pair.join(' '));
  throw new UsageError(`${used.join(', ')} explain over ${MOST_EXPLAINED} of the trait's variance; lower one`);
}
