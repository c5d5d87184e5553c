import { DataError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import type { Log } from '../core/log.js';
import { counted } from '../core/wording.js';
import { type Block, snpsPerBlock } from '../streams/dataset.js';
import { rowBytes } from '../study/genotypes.js';
import type { Snp } from '../study/snps.js';
import { NO_ALLELE, parsePosition } from './bim.js';
import { type Genotypes, openGenotypeFile } from './genotype-file.js';
import { detached, type Line, lineError, overLimit, quoted, readLines } from './lines.js';
import { resume } from './resume.js';
import { VcfCalls } from './vcf-calls.js';
import { samplesAsPeople } from './vcf-samples.js';

const FIXED_COLUMNS = ['#CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO', 'FORMAT'];
type FixedFields = [string, string, string, string, string, string, string, string, string];

function parseSamples(file: string, { text, number }: Line): string[] {
  const columns = text.trimEnd().split('\t', FIXED_COLUMNS.length + LIMITS.people + 1);
  const refuse = (problem: string): Error => lineError(file, number, problem);
  if (columns.some((column, index) => index < FIXED_COLUMNS.length && column !== FIXED_COLUMNS[index])) {
    throw refuse(
      `${quoted(text)} is not a VCF's header; it needs ${FIXED_COLUMNS.join(' ')} and the samples, between tabs`,
    );
  }
  const samples = columns.slice(FIXED_COLUMNS.length);
  if (samples.length === 0) throw refuse('the header names no samples; use a VCF that holds genotypes');
  if (samples.length > LIMITS.people) throw overLimit(file, number, LIMITS.people, 'people');
  const seen = new Set<string>();
  for (const sample of samples) {
    if (sample === '' || seen.has(sample)) {
      throw refuse(`the sample name ${quoted(sample)} is empty or repeated; rename it with \`bcftools reheader\``);
    }
    seen.add(sample);
  }
  return samples;
}

class RecordParser {
  private readonly calls: VcfCalls;
  private readonly counts = { kept: 0, multiAllelic: 0, withoutGenotypes: 0 };

  constructor(
    private readonly file: string,
    private readonly samples: readonly string[],
  ) {
    this.calls = new VcfCalls(samples.length);
  }

  /** Fills the row, unless the record is one to skip. */
  parse(line: Line, row: Uint8Array): Snp | undefined {
    const refuse = (problem: string): Error => lineError(this.file, line.number, problem);
    const text = line.text.trimEnd();
    if (text.startsWith('#')) throw refuse(`${quoted(text)} follows the header; join VCFs with \`bcftools concat\``);
    const fields = text.split('\t', FIXED_COLUMNS.length);
    const start = fields.reduce((length, field) => length + field.length + 1, 0);
    if (start > text.length) throw refuse(this.unreadable(text, 0));
    const [chromosome, position, name, ref, alt, , , , format] = fields as FixedFields;
    if ([chromosome, name, ref, alt].includes('')) throw refuse('CHROM, ID, REF or ALT is empty; write . for no value');
    if (alt.includes(',') || !/(^|:)GT(:|$)/.test(format)) {
      this.counts[alt.includes(',') ? 'multiAllelic' : 'withoutGenotypes']++;
      return undefined;
    }
    if (!format.startsWith('GT'))
      throw refuse(`GT is not first in ${quoted(format)}; rewrite it with \`bcftools view\``);
    if (++this.counts.kept > LIMITS.snps) throw overLimit(this.file, line.number, LIMITS.snps, 'SNPs');
    const failed = this.calls.pack(text, start, alt !== '.', row);
    if (failed !== undefined) throw refuse(this.unreadable(text, failed));
    if (line.unfinished && text.at(-2) === '\t') {
      throw refuse('the file ends within a call, as if cut short; copy it again, or end the line if it is whole');
    }
    return {
      chromosome: detached(chromosome),
      name: detached(name),
      distance: '0',
      position: parsePosition(position, this.file, line.number),
      allele1: alt === '.' ? NO_ALLELE : detached(alt),
      allele2: detached(ref),
      marks: 0,
    };
  }

  private unreadable(text: string, sample: number): string {
    const expected = FIXED_COLUMNS.length + this.samples.length;
    const fields = text.split('\t', expected + 1);
    if (fields.length !== expected) {
      const found = fields.length > expected ? 'more' : String(fields.length);
      return `the header has ${counted(expected, 'column')}, and this line has ${found}; mend the line, or copy the file again`;
    }
    const [call, who] = [fields[FIXED_COLUMNS.length + sample]!, this.samples[sample]!];
    return `${quoted(call)} (sample ${who}) is not a call of this record's REF and ALT; correct it, or write ./.`;
  }

  finish(log: Log): void {
    const { kept, multiAllelic, withoutGenotypes } = this.counts;
    const warn = (count: number, what: string, fate: string): void => {
      if (count > 0) log.warn(`${this.file}: ${counted(count, what)} ${fate}`);
    };
    warn(multiAllelic, 'multi-allelic record', 'skipped; `bcftools norm -m-` splits such records');
    warn(withoutGenotypes, 'record', 'without GT skipped');
    warn(this.calls.halfCalls, 'half-missing call', 'taken as missing');
    warn(this.calls.polyploidCalls, 'call', 'of more than two alleles taken as missing');
    if (kept === 0)
      throw new DataError(`${this.file} holds no biallelic record with GT calls; is this the right file?`);
  }
}

async function* readRecords(
  batches: AsyncIterable<Line[]>,
  parser: RecordParser,
  people: number,
  log: Log,
): AsyncGenerator<Block> {
  const [bytes, size] = [rowBytes(people), snpsPerBlock(people)];
  const emptyBlock = (): Block => ({ snps: [], genotypes: new Uint8Array(size * bytes) });
  let block = emptyBlock();
  for await (const lines of batches) {
    for (const line of lines) {
      const snp = parser.parse(line, block.genotypes.subarray(block.snps.length * bytes));
      if (!snp || block.snps.push(snp) < size) continue;
      yield block;
      block = emptyBlock();
    }
  }
  parser.finish(log);
  if (block.snps.length > 0) yield { ...block, genotypes: block.genotypes.subarray(0, block.snps.length * bytes) };
}

export async function readVcf(paths: { vcf: string; fam?: string }, log: Log): Promise<Genotypes> {
  const source = await openGenotypeFile(paths.vcf, log);
  const batches = readLines(source);
  try {
    let lines: Line[] = [];
    while (lines.length === 0) {
      const next = await batches.next();
      if (next.done) throw new DataError(`${source.name} has no #CHROM line: it is empty, cut short or not a VCF`);
      const header = next.value.findIndex(({ text }) => !text.startsWith('##'));
      if (header >= 0) lines = next.value.slice(header);
    }
    const samples = parseSamples(source.name, lines.shift()!);
    const people = await samplesAsPeople(samples, paths.fam, log);
    const records = resume(lines, batches);
    return { people, blocks: readRecords(records, new RecordParser(source.name, samples), people.length, log) };
  } catch (error) {
    await batches.return(undefined);
    throw error;
  }
}
