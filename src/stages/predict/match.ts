// Finds a model's variables in another dataset, and codes its people as the model does.
import { DataError } from '../../core/errors.js';
import type { Log } from '../../core/log.js';
import { counted, listed, shellWord } from '../../core/wording.js';
import { blockRow, type Dataset, type DatasetHeader } from '../../streams/dataset.js';
import type { Variable } from '../../streams/results.js';
import { CallCounter } from '../../study/call-counts.js';
import { CALL_OF_COPIES, callAt } from '../../study/genotypes.js';
import { sampleReader } from '../../study/sample-genotypes.js';
import { MISSING_LEVEL } from '../../study/scoring.js';
import { isSameChromosome } from '../../study/select-chromosomes.js';
import { plainName, type Snp } from '../../study/snps.js';
import { align, type Alignment, type Alleles, allelesOf, isAmbiguous, isHalfNamed } from './alleles.js';

/** Allele frequencies on either side of ½ and further apart than this suggest that the alleles are mixed up. */
const FAR_APART = 0.2;

/** Levels as the model numbers them, or MISSING_LEVEL. A level that the model has not met gets a number beyond its own. */
export interface Column {
  /** One for each person of the dataset. */
  ofPeople: Uint8Array;
  /** One for each member of a scored dataset and then, under `--pi`, each pseudo-sib. */
  ofSample(): Uint8Array;
}

interface Candidate {
  snp: Snp;
  row: Uint8Array;
}

/** Reads the dataset to its end. */
export async function matchVariables(variables: Variable[], { header, blocks }: Dataset, log: Log): Promise<Column[]> {
  const namesakes = variables.map((): Candidate[] => []);
  for await (const block of blocks) {
    block.snps.forEach((snp, index) => {
      variables.forEach((variable, at) => {
        if (isNamed(snp, variable)) namesakes[at]!.push({ snp, row: Uint8Array.from(blockRow(block, index)) });
      });
    });
  }
  return variables.map((variable, at) =>
    variable.locus ? snpColumn(variable, namesakes[at]!, header, log) : factorColumn(variable, header, log),
  );
}

/** A search tells SNPs of one name apart as name@chromosome:position, and then by #2, #3 and so on. */
function isNamed(snp: Snp, { name, locus }: Variable): boolean {
  const plain = plainName(snp);
  if (!locus || !name.startsWith(plain)) return false;
  return name.slice(plain.length).replace(`@${locus.chromosome}:${locus.position}`, '').replace(/#\d+$/, '') === '';
}

function chooseSnp(variable: Variable, namesakes: Candidate[]): Candidate & Alignment {
  const { name, locus } = variable;
  const alleles = allelesOf(variable);
  if (namesakes.length === 0) {
    throw new DataError(
      `the dataset has no SNP named ${name}; check that no filter removed it, and that both studies name SNPs alike`,
    );
  }
  let fitting = namesakes.flatMap((candidate) => {
    const alignment = align(alleles, candidate.snp);
    return alignment ? [{ ...candidate, ...alignment }] : [];
  });
  if (fitting.length === 0) {
    const held = namesakes.map(({ snp }) => [snp.allele1, snp.allele2]);
    const fix = [alleles, ...held].every(isHalfNamed)
      ? "each names just one, so load PLINK's bed, or a .raw written with include-alt"
      : 'check that it is the same variant, and that both studies spell alleles alike';
    const spelt = listed(held.map((pair) => pair.join('/')));
    throw new DataError(
      `${name} has the alleles ${alleles.join('/')} in the model, but ${spelt} in the dataset; ${fix}`,
    );
  }
  // The name alone is enough only if it was unique in the search and is unique here.
  if (fitting.length > 1 || plainName(fitting[0]!.snp) !== name) {
    fitting = fitting.filter(
      ({ snp }) => snp.position === locus!.position && isSameChromosome(snp.chromosome, locus!.chromosome),
    );
  }
  if (fitting.length > 1) fitting = fitting.filter(({ otherStrand }) => !otherStrand);
  if (fitting.length === 1) return fitting[0]!;
  throw new DataError(
    `cannot tell which SNP of the dataset is ${name}, by its name, alleles and position; give the SNPs unique names`,
  );
}

function snpColumn(variable: Variable, namesakes: Candidate[], { people, scoring }: DatasetHeader, log: Log): Column {
  const chosen = chooseSnp(variable, namesakes);
  const { snp, row, swapped } = chosen;
  const present = [...people.keys()].filter((person) => !people[person]!.removed);
  const { missing, copies } = new CallCounter(people.length, present).count(row);
  reportAlignment(variable, chosen, copies / (2 * (present.length - missing)), log);

  const levelOfCall = new Uint8Array(4).fill(MISSING_LEVEL);
  CALL_OF_COPIES.forEach((call, level) => (levelOfCall[call] = swapped ? 2 - level : level));
  const levelsIn = (calls: Uint8Array, size: number): Uint8Array =>
    new Uint8Array(size).map((_, person) => levelOfCall[callAt(calls, person)]!);
  return {
    ofPeople: levelsIn(row, people.length),
    ofSample(): Uint8Array {
      const reader = sampleReader({ people, scoring: scoring! });
      const calls = reader.read(snp, row);
      if (calls) return levelsIn(calls, reader.size);
      throw new DataError(
        `--pi cannot use ${variable.name}, on chromosome ${snp.chromosome}; score under another design`,
      );
    },
  };
}

/** `frequency` is that of the dataset's second allele. */
function reportAlignment(variable: Variable, chosen: Candidate & Alignment, frequency: number, log: Log): void {
  const { snp, swapped, otherStrand } = chosen;
  const { name, locus } = variable;
  const { minorAllele, maf } = locus!;
  const alleles = allelesOf(variable);
  const here = (minorAllele === alleles[1]) === swapped ? 1 - frequency : frequency;
  const frequencies = `${minorAllele} had a frequency of ${maf.toFixed(2)} in the search, and has ${here.toFixed(2)} here`;
  const held: Alleles = swapped ? [snp.allele2, snp.allele1] : [snp.allele1, snp.allele2];
  if (otherStrand) {
    log.warn(
      `followed a strand flip at ${name}: ${alleles.join('/')} in the model is ${held.join('/')} in the dataset`,
    );
  }
  const ambiguous = [alleles, held].find(isAmbiguous);
  if (ambiguous) {
    log.warn(
      `${name} has the alleles ${ambiguous.join('/')} on either strand, so a flip cannot be seen, and none was assumed; ` +
        `check it: ${frequencies}`,
    );
  } else if (here > 0.5 && here - maf > FAR_APART) {
    log.warn(`check that both studies code the alleles of ${name} alike: ${frequencies}`);
  }
}

function factorColumn({ name, levels }: Variable, { people, scoring }: DatasetHeader, log: Log): Column {
  const factors = scoring?.factors ?? [];
  const factor =
    factors.find((each) => each.name === name) ??
    factors.find((each) => each.name.toLowerCase() === name.toLowerCase());
  if (!scoring || !factor) {
    throw new DataError(`the model holds the factor ${name}; add it with \`gmdr score --factor ${shellWord(name)}\``);
  }
  const unknown = factor.levels.filter((level) => !levels.includes(level));
  const contrast = `${listed(unknown)}, where the model has ${listed(levels)}`;
  if (unknown.length === factor.levels.length) {
    throw new DataError(`the factor ${name} has the levels ${contrast}; code it alike in both studies`);
  }
  if (unknown.length > 0) {
    log.warn(`people are unclassified at ${counted(unknown.length, 'level')} of ${name}: ${contrast}`);
  }
  const known = [...levels, ...unknown];
  const codes = factor.codes.map((code) => (code === MISSING_LEVEL ? code : known.indexOf(factor.levels[code]!)));
  const ofPeople = new Uint8Array(people.length).fill(MISSING_LEVEL);
  scoring.members.forEach((person, member) => (ofPeople[person] = codes[member]!));
  const ofSample = scoring.description.design === 'pi' ? Uint8Array.from([...codes, ...codes]) : codes;
  return { ofPeople, ofSample: () => ofSample };
}
