import { DataError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { counted } from '../core/wording.js';
import type { Source } from '../streams/input.js';
import type { Snp } from '../study/snps.js';
import { lineError, overLimit, quoted, readDataLines, splitWords } from './lines.js';

export async function* readBim(source: Source): AsyncGenerator<Snp[]> {
  let count = 0;
  for await (const lines of readDataLines(source)) {
    yield lines.map(({ text, number }) => {
      if (++count > LIMITS.snps) throw overLimit(source.name, number, LIMITS.snps, 'SNPs');
      const fields = splitWords(text, 7);
      if (fields.length !== 6 || !/^-?\d{1,15}$/.test(fields[3]!)) {
        const found = `${quoted(text)} has ${counted(fields.length, 'field')}`;
        throw lineError(source.name, number, `${found}; give chromosome, name, distance, position and two alleles`);
      }
      const [chromosome, name, distance, position, allele1, allele2] = fields as [
        string,
        string,
        string,
        string,
        string,
        string,
      ];
      return { chromosome, name, distance, position: Number(position), allele1, allele2, marks: 0 };
    });
  }
  if (count === 0) throw new DataError(`${source.name} holds no SNPs; is this the right file?`);
}
