import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { filter } from '../../dist/stages/filter.js';
import { load } from '../../dist/stages/load.js';
import { expectRefusal, writeBfile } from '../support/filtering.js';
import { scratch } from '../support/shell.js';
import { collect, datasetOf, person, recordingLog, snp } from '../support/streams.js';

const exactly = (length, item) => fc.array(item, { minLength: length, maxLength: length });
const few = (item) => fc.array(item, { maxLength: 2 });
const maybe = (item) => fc.option(item, { nil: undefined, freq: 2 });
const sign = fc.constantFrom('', '', '', '-');

const studies = fc
  .record({ people: fc.integer({ min: 1, max: 150 }), snps: fc.integer({ min: 1, max: 14 }) })
  .chain((size) =>
    fc.record({
      sexes: exactly(size.people, fc.constantFrom(0, 1, 1, 1, 1, 2, 2)),
      loci: exactly(size.snps, fc.record({ chromosome: fc.constantFrom('1', '2', 'X'), position: fc.nat(9000) })),
      genotypes: exactly(size.snps, exactly(size.people, fc.constantFrom(0, 0, 0, 1, 1, 2, null))),
    }),
  )
  .map(({ sexes, loci, genotypes }) => ({
    people: sexes.map((sex, index) => person(`p${index}`, { sex, status: '1' })),
    snps: loci.map((locus, index) => snp(index % 3 ? `rs${index}` : `AX-${index}`, locus)),
    genotypes,
  }));

/** Each item comes with the test that defines it, so the plain version parses nothing. */
function requests({ people, snps }) {
  const place = fc.nat(snps.length - 1);
  const reach = fc.integer({ min: -1, max: 5 });
  const item = (flag, arbitrary) => few(fc.tuple(sign, arbitrary).map(([minus, rest]) => ({ flag, minus, ...rest })));
  const name = place.map((at) => ({ text: snps[at].name, holds: (index) => index === at }));
  const range = fc.tuple(place, place).map(([from, to]) => ({
    text: `${snps[from].name}-${snps[to].name}`,
    holds: (index) => (index - from) * (index - to) <= 0,
  }));
  const chr = place.map((at) => ({
    text: snps[at].chromosome.replace('X', '23'),
    holds: (index) => snps[index].chromosome === snps[at].chromosome,
  }));
  const window = fc.tuple(place, reach, reach).map(([at, up, down]) => ({
    text: `${snps[at].name},${up},${down}`,
    holds: (index) =>
      snps[index].chromosome === snps[at].chromosome &&
      (up < 0 || snps[index].position >= snps[at].position - 1000 * up) &&
      (down < 0 || snps[index].position <= snps[at].position + 1000 * down),
  }));
  return fc.record({
    items: fc
      .tuple(item('snp', name), item('snp', range), item('chr', chr), item('window', window))
      .map((all) => all.flat()),
    exfam: few(fc.constantFrom(...people.map(({ fid }) => fid))),
    sex: fc.constantFrom({}, {}, { male: true }, { female: true }, { exnosex: true }),
    geno: maybe(fc.constantFrom(0.2, 0.25, 0.5)),
    snpMissing: maybe(fc.constantFrom(0.125, 0.15, 0.25)),
    maf: maybe(fc.constantFrom(0.25, 0.3, 0.35)),
  });
}

function filterPlainly(study, { items, exfam, sex, geno = 1, snpMissing = 1, maf = 0 }) {
  const [inclusions, exclusions] = ['', '-'].map((minus) => items.filter((item) => item.minus === minus));
  const missingRate = (calls) => calls.filter((call) => call === null).length / calls.length;
  const selected = [...study.snps.keys()]
    .filter((at) => inclusions.length === 0 || inclusions.some(({ holds }) => holds(at)))
    .filter((at) => !exclusions.some(({ holds }) => holds(at)));
  const sexes = sex.male ? [1] : sex.female ? [2] : sex.exnosex ? [1, 2] : [0, 1, 2];
  const people = [...study.people.keys()]
    .filter((who) => !exfam.includes(study.people[who].fid) && sexes.includes(study.people[who].sex))
    .filter((who) => missingRate(selected.map((at) => study.genotypes[at][who])) <= geno);
  const row = (at) => people.map((who) => study.genotypes[at][who]);
  const snps = selected.filter((at) => {
    const alleles = row(at).flatMap((call) => (call === null ? [] : [call > 0, call > 1]));
    const minor = Math.min(...[true, false].map((allele) => alleles.filter((each) => each === allele).length));
    return missingRate(row(at)) <= snpMissing && (minor / alleles.length || 0) >= maf;
  });
  return {
    people: people.map((who) => study.people[who]),
    snps: snps.map((at) => study.snps[at]),
    genotypes: snps.map(row),
  };
}

/** Compares the packed bytes, so that stray padding bits count. */
async function contents({ header, blocks }) {
  const all = await collect(blocks);
  const genotypes = Buffer.concat(all.map((block) => block.genotypes)).toString('hex');
  return { people: header.people, snps: all.flatMap((block) => block.snps), genotypes };
}

describe('filter: properties', () => {
  it('equals loading files that were filtered beforehand', async () => {
    const bfile = join(scratch(), 'filtered');
    let compared = 0;
    await fc.assert(
      fc.asyncProperty(
        studies.chain((study) => fc.tuple(fc.constant(study), requests(study))),
        fc.integer({ min: 1, max: 6 }),
        async ([study, request], blockSnps) => {
          const { items, sex, ...rest } = request;
          const options = { snp: [], chr: [], window: [], ...sex, ...rest };
          for (const { flag, minus, text } of items) options[flag].push(minus + text);
          const actual = filter(datasetOf({ ...study, blockSnps }), options, recordingLog()).then(contents);
          const expected = filterPlainly(study, request);
          if (expected.snps.length === 0) return expectRefusal(actual, 'DataError', /removed every/);
          const result = await actual;
          await writeBfile(bfile, expected);
          expect(result).to.eql(await contents(await load({ bfile }, recordingLog())));
          compared++;
        },
      ),
      { seed: 31, numRuns: 600 },
    );
    expect(compared).to.be.above(300);
  });
});
