// A bim is a map with two alleles added to each line. Either may leave out the genetic distance.
import { DataError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { NUMBER } from '../core/number-syntax.js';
import { counted } from '../core/wording.js';
import type { Source } from '../streams/input.js';
import type { Snp } from '../study/snps.js';
import { type Line, lineError, overLimit, quoted, readDataLines, splitWords } from './lines.js';

export const NO_ALLELE = '0';
const LARGEST_POSITION = 1e15;

const LAYOUTS = {
  map: { fields: 4, names: 'chromosome, name, distance and position' },
  bim: { fields: 6, names: 'chromosome, name, distance, position and two alleles' },
} as const;
type Kind = keyof typeof LAYOUTS;

/** R writes 100000 as 1e+05, so any spelling of a whole number will do. */
export function parsePosition(text: string, file: string, line: number): number {
  const position = Number(text);
  if (NUMBER.test(text) && Number.isInteger(position) && Math.abs(position) < LARGEST_POSITION) return position;
  throw lineError(file, line, `the position ${quoted(text)} is not a whole number; correct it, or write 0`);
}

function parseDistance(text: string, file: string, line: number): string {
  if (text === '0' || NUMBER.test(text)) return text;
  if (text === 'NA' || text === '.') return '0';
  const pointed = text.replace(',', '.');
  if (NUMBER.test(pointed)) return pointed;
  const fix = 'correct it or write 0, and remove any header or row names';
  throw lineError(file, line, `the genetic distance ${quoted(text)} is not a number; ${fix}`);
}

async function* readSnps(source: Source, kind: Kind): AsyncGenerator<Snp[]> {
  const layout = LAYOUTS[kind];
  let first: { width: number; line: number } | undefined;
  let count = 0;
  const parse = ({ text, number }: Line): Snp => {
    if (++count > LIMITS.snps) throw overLimit(source.name, number, LIMITS.snps, 'SNPs');
    const fields = splitWords(text, layout.fields + 1);
    first ??= { width: fields.length, line: number };
    if (fields.length !== first.width || fields.length < layout.fields - 1) {
      const found = `${quoted(text)} has ${counted(splitWords(text, 1000).length, 'field')}`;
      const unlike = fields.length === first.width ? '' : `, unlike line ${first.line}`;
      throw lineError(source.name, number, `${found}${unlike}; give ${layout.names}, between spaces or tabs`);
    }
    if (fields.length < layout.fields) fields.splice(2, 0, '0');
    return {
      chromosome: fields[0]!,
      name: fields[1]!,
      distance: parseDistance(fields[2]!, source.name, number),
      position: parsePosition(fields[3]!, source.name, number),
      allele1: fields[4] ?? NO_ALLELE,
      allele2: fields[5] ?? NO_ALLELE,
      marks: 0,
    };
  };
  for await (const lines of readDataLines(source)) yield lines.map(parse);
  if (count === 0) throw new DataError(`${source.name} holds no SNPs; is this the right file?`);
}

/** The SNPs in runs of `size`, however the file's bytes arrive. */
export async function* readBim(source: Source, size: number): AsyncGenerator<Snp[]> {
  let run: Snp[] = [];
  for await (const snps of readSnps(source, 'bim')) {
    for (const snp of snps) {
      if (run.push(snp) < size) continue;
      yield run;
      run = [];
    }
  }
  if (run.length > 0) yield run;
}

export async function readAllSnps(source: Source, kind: Kind): Promise<Snp[]> {
  const all: Snp[] = [];
  for await (const snps of readSnps(source, kind)) for (const snp of snps) all.push(snp);
  return all;
}
