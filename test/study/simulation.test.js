// The statistics of simulated studies. Each tolerance is about four standard errors.
import { expect } from 'chai';
import { simulate } from '../../dist/stages/simulate.js';
import { buildPedigree } from '../../dist/study/pedigree.js';
import { recordingLog, unpack } from '../support/streams.js';

async function study(options) {
  const simulation = await simulate(options, recordingLog());
  const unpacked = await unpack(simulation);
  const calls = (name) => unpacked.genotypes[unpacked.snps.findIndex((snp) => snp.name === name)];
  return { ...simulation, ...unpacked, calls, trait: unpacked.people.map(({ status }) => Number(status)) };
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const share = (values, test) => values.filter(test).length / values.length;
const frequency = (calls) => 1 - mean(calls) / 2;

function variance(values) {
  const centre = mean(values);
  return mean(values.map((value) => (value - centre) ** 2));
}

/** The share of the trait's variance that lies between the cells of these columns. */
function explained(trait, ...columns) {
  const cells = new Map();
  const keys = trait.map((_, person) => columns.map((column) => column[person]).join());
  keys.forEach((key, person) => {
    const [sum, count] = cells.get(key) ?? [0, 0];
    cells.set(key, [sum + trait[person], count + 1]);
  });
  return variance(keys.map((key) => cells.get(key)[0] / cells.get(key)[1])) / variance(trait);
}

function correlation(first, second) {
  const covariance = mean(first.map((value, at) => value * second[at])) - mean(first) * mean(second);
  return covariance / Math.sqrt(variance(first) * variance(second));
}

describe('simulated genotypes', () => {
  it('have frequencies uniform on 0.05 to 0.5', async () => {
    const { genotypes } = await study({ people: 2000, snps: 1000 });
    const sorted = genotypes.map(frequency).sort((first, second) => first - second);
    sorted.forEach((found, rank) => expect(found).to.be.closeTo(0.05 + (0.45 * rank) / 1000, 0.03));
  });

  it('are in Hardy-Weinberg equilibrium, and independent between SNPs and between neighbours', async () => {
    const { genotypes } = await study({ people: 40_001, snps: 4, mafMin: 0.2, mafMax: 0.2 });
    for (const calls of genotypes) {
      [0.04, 0.32, 0.64].forEach((expected, copies) => {
        expect(share(calls, (call) => call === copies)).to.be.closeTo(expected, 0.01);
      });
      expect(correlation(calls.slice(1), calls.slice(0, -1))).to.be.closeTo(0, 0.02);
    }
    expect(correlation(genotypes[0], genotypes[1])).to.be.closeTo(0, 0.02);
  });

  it('lose calls at the chosen rate, in every person, and keep the others as they were', async () => {
    const options = { people: 21, snps: 5000, interaction: 2 };
    const [whole, holed] = [await study(options), await study({ ...options, missing: 0.1 })];
    whole.people.forEach((_, person) => {
      expect(share(holed.genotypes, (calls) => calls[person] === null)).to.be.closeTo(0.1, 0.017);
    });
    const mended = holed.genotypes.map((calls, snp) => calls.map((call, at) => call ?? whole.genotypes[snp][at]));
    expect(mended).to.eql(whole.genotypes);
    expect(whole.genotypes.flat()).not.to.include(null);
    expect([...new Set((await study({ people: 5, missing: 1 })).genotypes.flat())]).to.eql([null]);
  });

  it('leave the unused bits of a row zero', async () => {
    for await (const { genotypes } of (await simulate({ people: 1, missing: 0.3 }, recordingLog())).blocks) {
      expect(Math.max(...genotypes)).to.equal(3);
    }
  });

  it('are named in order, with positions that rise along each chromosome, across blocks', async () => {
    const { snps } = await study({ people: 4, snps: 9000, chromosomes: 22 });
    expect(new Set(snps.map(({ chromosome }) => chromosome)).size).to.equal(22);
    snps.forEach(({ name, chromosome, position }, at) => {
      expect(name).to.equal(`rs${at + 1}`);
      expect(position).to.equal(5000 + (snps[at - 1]?.chromosome === chromosome ? snps[at - 1].position : 0));
    });
  });
});

describe('simulated traits', () => {
  it('have the chosen prevalence, however strong the effects', async () => {
    const effects = { interaction: 3, strength: 0.5, plantedMaf: 0.1, mainEffect: 0.1, fst: 0.1, ageEffect: 0.1 };
    for (const prevalence of [0.02, 0.3, 0.9]) {
      const { trait } = await study({ people: 40_000, snps: 4, prevalence, ...effects });
      const error = Math.sqrt((prevalence * (1 - prevalence)) / 40_000);
      expect(share(trait, (status) => status === 2)).to.be.closeTo(prevalence, 4 * error);
    }
  });

  it('give each effect its share of the variance, in bmi too', async () => {
    const effects = { interaction: 2, strength: 0.2, mainEffect: 0.1, gxeEffect: 0.15, ageEffect: 0.05 };
    const { trait, planted, calls, phenotypes } = await study({
      people: 40_000,
      snps: 9,
      trait: 'quantitative',
      ...effects,
    });
    expect(mean(trait)).to.be.closeTo(0, 0.02);
    expect(variance(trait)).to.be.closeTo(1, 0.03);
    for (const values of [trait, phenotypes.bmi]) {
      expect(explained(values, ...planted.interaction.map(calls))).to.be.closeTo(0.2, 0.015);
      expect(explained(values, calls(planted.mainEffect))).to.be.closeTo(0.1, 0.012);
      expect(explained(values, calls(planted.gxe), phenotypes.smoking)).to.be.closeTo(0.15, 0.014);
      expect(correlation(values, phenotypes.age) ** 2).to.be.closeTo(0.05, 0.009);
      expect(explained(values, calls(planted.gxe))).to.be.below(0.0005);
      expect(explained(values, phenotypes.smoking)).to.be.below(0.0005);
    }
  });

  it('show a planted interaction in no lower order, even among the cases and controls of a rare disease', async () => {
    const options = { cases: 9000, controls: 11_000, prevalence: 0.1, snps: 3, interaction: 3, strength: 0.2 };
    const { trait, genotypes } = await study(options);
    expect(share(trait, (status) => status === 2)).to.equal(0.45);
    expect(explained(trait, ...genotypes)).to.be.above(0.1);
    for (const left of [0, 1, 2]) expect(explained(trait, ...genotypes.toSpliced(left, 1))).to.be.below(0.0016);
  });

  it('have no main effects at another planted frequency when quantitative', async () => {
    const options = { people: 40_000, snps: 2, trait: 'quantitative', interaction: 2, strength: 0.2, plantedMaf: 0.15 };
    const { trait, genotypes } = await study(options);
    expect(explained(trait, ...genotypes)).to.be.closeTo(0.2, 0.015);
    for (const calls of genotypes) {
      expect(frequency(calls)).to.be.closeTo(0.15, 0.005);
      expect(explained(trait, calls)).to.be.below(0.0006);
    }
  });

  it('follow no SNP unless one is planted', async () => {
    const { trait, genotypes } = await study({ people: 1000, snps: 1000 });
    expect(mean(genotypes.map((calls) => 1000 * correlation(calls, trait) ** 2))).to.be.closeTo(1, 0.18);
  });

  it('follow ancestry under --fst, as the genotypes do', async () => {
    const { trait, genotypes, phenotypes } = await study({
      people: 20_000,
      snps: 30,
      trait: 'quantitative',
      fst: 0.05,
    });
    const population = phenotypes.pc1.map(Math.sign);
    expect(explained(trait, population)).to.be.closeTo(0.2, 0.02);
    const fst = genotypes.map((calls) => {
      const [first, second] = [-1, 1].map((sign) => frequency(calls.filter((_, at) => population[at] === sign)));
      return ((first - second) / 2) ** 2 / (frequency(calls) * (1 - frequency(calls)));
    });
    expect(mean(fst)).to.be.closeTo(0.05, 0.002);
  });
});

describe('simulated families', () => {
  it("obey Mendel's laws, at planted SNPs too", async () => {
    const { people, genotypes } = await study({
      families: 5000,
      children: 2,
      people: 7,
      snps: 5,
      interaction: 2,
      fst: 0.1,
    });
    const { father, mother } = buildPedigree(people);
    const children = [...people.keys()].filter((person) => father[person] >= 0 && mother[person] >= 0);
    expect(children).to.have.length(10_000);
    for (const calls of genotypes) {
      const parents = (child) => [calls[father[child]], calls[mother[child]]];
      const surplus = children.map((child) => calls[child] - mean(parents(child)));
      const heterozygous = children.map((child) => parents(child).filter((call) => call === 1).length);
      expect(surplus.filter((value, at) => Math.abs(value) > heterozygous[at] / 2)).to.eql([]);
      expect(mean(surplus)).to.be.closeTo(0, 0.02);
      expect(variance(surplus)).to.be.closeTo(mean(heterozygous) / 4, 0.012);
      const ofSib = (sib) => surplus.filter((_, at) => at % 2 === sib);
      expect(correlation(ofSib(0), ofSib(1))).to.be.closeTo(0, 0.06);
    }
  });

  it('have the chosen share of parents with no calls, and typed children', async () => {
    const { people, genotypes } = await study({ families: 4000, children: 1, snps: 3, untypedParents: 0.25 });
    const lost = people.map(({ father }, at) => ({ father, calls: share(genotypes, (row) => row[at] === null) }));
    const untyped = lost.filter(({ calls }) => calls > 0);
    expect(untyped.length / 8000).to.be.closeTo(0.25, 0.02);
    expect(untyped.filter(({ father, calls }) => father !== '' || calls !== 1)).to.eql([]);
  });

  it('can be ascertained on affected children', async () => {
    const { trait } = await study({ families: 500, children: 3, affectedChildren: 2, prevalence: 0.2, snps: 1 });
    const affected = Array.from({ length: 500 }, (_, family) => trait.slice(5 * family + 2, 5 * family + 5)).map(
      (children) => children.filter((status) => status === 2).length,
    );
    expect([...new Set(affected)]).to.have.members([2, 3]);
  });

  it('resemble each other by the family effect', async () => {
    const { trait } = await study({ families: 10_000, snps: 1, trait: 'quantitative', familyEffect: 0.4 });
    const member = (place) => trait.filter((_, at) => at % 4 === place);
    expect(correlation(member(2), member(3))).to.be.closeTo(0.4, 0.035);
  });
});
