import type { Log } from '../../core/log.js';
import { counted, grouped, listed } from '../../core/wording.js';
import { type Block, blockRow } from '../../streams/dataset.js';
import { inheritanceOf, isBeyondAutosomes } from '../../study/inheritance.js';
import { type Person, SEX } from '../../study/people.js';
import { PseudoSibs } from '../../study/pseudo-sibs.js';
import type { Scoring } from '../../study/scoring.js';

/** Passes the blocks on, and then says what `--pi` will not be able to use. */
export async function* reportTransmissions(
  blocks: AsyncIterable<Block>,
  people: readonly Person[],
  scoring: Scoring,
  log: Log,
): AsyncGenerator<Block> {
  const { members, autosomes } = scoring;
  const pseudoSibs = new PseudoSibs(people, scoring);
  const loners = pseudoSibs.withoutControl();
  if (loners > 0) {
    log.warn(`${grouped(loners)} offspring lack both a parent in the file and a scored sib, so no model can use them`);
  }
  const snps = { autosomal: 0, x: 0, uniparental: 0 };
  const chromosomes = new Set<string>();
  for await (const block of blocks) {
    block.snps.forEach(({ chromosome }, index) => {
      const inheritance = inheritanceOf(chromosome, autosomes);
      snps[inheritance]++;
      if (inheritance === 'autosomal') chromosomes.add(chromosome);
      if (inheritance !== 'uniparental') pseudoSibs.pair(blockRow(block, index), inheritance === 'x');
    });
    yield block;
  }

  const errors = pseudoSibs.mendelErrors;
  log.info(counted(errors, 'Mendel error') + (errors > 0 ? ': the offspring is left out at that SNP' : ''));
  if (snps.uniparental > 0) {
    log.warn(
      `--pi leaves out ${counted(snps.uniparental, 'Y or mitochondrial SNP')}: they have no untransmitted allele`,
    );
  }
  const sexless = members.filter((person) => people[person]!.sex === SEX.unknown).length;
  if (snps.x > 0 && sexless > 0) {
    log.warn(
      `${grouped(sexless)} offspring of unknown sex get no pseudo-sib from their parents on X; fill in column 5`,
    );
  }
  const doubtful = [...chromosomes].filter((chromosome) => isBeyondAutosomes(chromosome, autosomes));
  if (doubtful.length > 0) {
    log.warn(
      `read chromosome ${listed(doubtful)} as autosomal, though above --autosomes ${autosomes}; ` +
        'raise --autosomes, or label the sex chromosomes X and Y',
    );
  }
}
