import type { Log } from '../core/log.js';
import { counted, grouped, shellWord } from '../core/wording.js';
import { openSource } from '../streams/input.js';
import type { Snp } from '../study/snps.js';
import { readAllSnps } from './bim.js';
import { PERSON_FIELDS, Roster } from './fam.js';
import { type Genotypes, openGenotypeFile } from './genotype-file.js';
import { type Line, lineError, quoted, readDataLines } from './lines.js';
import { PedAlleles, THIRD_ALLELE } from './ped-alleles.js';
import { Transposer } from './transposer.js';

const SPACE = 32;
const PERSON_PART = new RegExp(`^\\s*(\\S+\\s*){${PERSON_FIELDS}}`);

function wordStart(text: string, at: number): number {
  while (at < text.length && text.charCodeAt(at) <= SPACE) at++;
  return at;
}

function wordEnd(text: string, at: number): number {
  while (at < text.length && text.charCodeAt(at) > SPACE) at++;
  return at;
}

function countWords(text: string): number {
  let count = 0;
  for (let at = wordStart(text, 0); at < text.length; at = wordStart(text, wordEnd(text, at))) count++;
  return count;
}

/** Reads the calls of each line in place: a string for each allele would cost several times as much. */
class CallParser {
  private readonly calls: Uint8Array;
  /** Whether both alleles share a field, as in `AG`. The first line decides. */
  private compound: boolean | undefined;

  constructor(
    private readonly names: { ped: string; map: string },
    private readonly snps: readonly Snp[],
    private readonly alleles: PedAlleles,
  ) {
    this.calls = new Uint8Array(snps.length);
  }

  parse(line: Line): Uint8Array {
    const { calls, alleles } = this;
    // R quotes text unless told not to.
    const text = line.text.replaceAll('"', '').trimEnd();
    let at = PERSON_PART.exec(text)?.[0].length ?? text.length;
    const compound = (this.compound ??= countWords(text.slice(at)) === calls.length && wordEnd(text, at) === at + 2);
    for (let snp = 0; snp < calls.length; snp++) {
      const start = wordStart(text, at);
      const end = compound ? start + 1 : wordEnd(text, start);
      const next = compound ? end : wordStart(text, end);
      at = wordEnd(text, next);
      if (at === next || (compound && at !== start + 2)) {
        const problem = `${quoted(text.slice(start, at))} at ${this.snps[snp]!.name} is not two alleles`;
        throw this.error(line, `${problem}; write them as two characters, like the calls before it`);
      }
      const [first, second] = [alleles.code(text, start, end), alleles.code(text, next, at)];
      const call = alleles.call(snp, first, second);
      if (call === THIRD_ALLELE) throw this.thirdAllele(line, snp, alleles.names(snp, first, second));
      calls[snp] = call;
    }
    if (at < text.length) throw this.error(line, `${quoted(text.slice(at))} follows the last SNP; remove it`);
    return calls;
  }

  private thirdAllele(line: Line, snp: number, alleles: string[]): Error {
    const [first, second, third] = alleles.map(quoted) as [string, string, string];
    const fix = 'correct the call or remove the SNP; if one of them means missing, name it with --missingallele';
    return this.error(
      line,
      `${this.snps[snp]!.name} has a third allele, ${third}, after ${first} and ${second}; ${fix}`,
    );
  }

  /** A wrong number of fields explains any other problem on the line, so it comes first. */
  private error({ text, number }: Line, problem: string): Error {
    const [found, expected] = [countWords(text), PERSON_FIELDS + (this.compound ? 1 : 2) * this.snps.length];
    if (found === expected) return lineError(this.names.ped, number, problem);
    return lineError(
      this.names.ped,
      number,
      `there are ${grouped(found)} fields, but a person and ${counted(this.snps.length, 'SNP')} (${this.names.map}) ` +
        `take ${grouped(expected)}; mend the line, or use the map that belongs to this file`,
    );
  }
}

export async function readPed(paths: { ped: string; map: string }, missing: string, log: Log): Promise<Genotypes> {
  const ped = await openGenotypeFile(paths.ped, log);
  const map = await openSource(paths.map);
  const snps = await readAllSnps(map, 'map');
  const alleles = new PedAlleles(snps, missing);
  const parser = new CallParser({ ped: ped.name, map: map.name }, snps, alleles);
  const roster = new Roster(ped.name);
  const transposer = new Transposer(snps);
  const blocks = await transposer.fill(async () => {
    for await (const lines of readDataLines(ped)) {
      for (const line of lines) {
        roster.addLine(line);
        await transposer.add(parser.parse(line));
      }
    }
    roster.finish(log);
  });
  if (alleles.halfMissing > 0) {
    log.warn(`${ped.name}: ${counted(alleles.halfMissing, 'half-missing call')} taken as missing`);
  }
  const suspect = alleles.suspect();
  if (suspect) {
    const { allele, snp } = suspect;
    log.warn(
      `${ped.name}: "${allele}" is read as an allele of ${snp.name}; if it means missing, add --missingallele ${shellWord(allele)}`,
    );
  }
  return { people: roster.people, blocks: alleles.minorFirst(blocks, roster.people.length) };
}
