import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { UsageError } from '../../dist/core/errors.js';
import { simulate } from '../../dist/stages/simulate.js';
import { fails, ROOT, scratch, succeeds } from '../support/shell.js';
import { recordingLog, unpack } from '../support/streams.js';

describe('gmdr simulate', () => {
  it('makes the example study, by the command and with the planted SNPs that its README gives', async () => {
    const [folder, examples] = [scratch(), join(ROOT, 'examples')];
    const readme = readFileSync(join(examples, 'README.md'), 'utf8');
    const { stderr } = await succeeds(/```sh\n(.*?)```/s.exec(readme)[1], folder);
    expect(readdirSync(folder)).to.have.members(['study.bed', 'study.bim', 'study.fam', 'study.phe']);
    for (const file of readdirSync(folder)) {
      expect(readFileSync(join(folder, file)).equals(readFileSync(join(examples, file))), file).to.equal(true);
    }
    expect(stderr).to.include('planted interaction: rs51,rs189').and.to.include('effect: rs129,smoking');
    expect(stderr.match(/rs\d+/g)).to.eql(readme.match(/rs\d+/g));
  });

  it('records the flags that shaped the study', async () => {
    const { stdout } = await succeeds(
      'gmdr simulate --maf-min 0.2 --families 3 --pheno x.phe | gmdr info --json',
      scratch(),
    );
    expect(JSON.parse(stdout)).to.deep.include({
      people: 12,
      snps: 100,
      history: ['gmdr simulate --families 3 --maf-min 0.2'],
    });
  });

  it('stops quietly when its reader leaves', async () => {
    const { stderr, bytes } = await succeeds('gmdr simulate --snps 200000000 --quiet | head -c 2000000', scratch());
    expect([stderr, bytes.length]).to.eql(['', 2_000_000]);
  });

  it('will not write the dataset over the phenotypes', async () => {
    await fails('gmdr simulate --pheno same --out ./same', scratch(), 2, /--pheno and --out are both/);
  });

  it('gives one study for one seed, and another for another', async () => {
    const made = async (seed) => unpack(await simulate({ families: 9, missing: 0.1, seed }, recordingLog()));
    const [first, again, other] = [await made(1), await made(1), await made(2)];
    expect(again).to.eql(first);
    expect(other.genotypes).not.to.eql(first.genotypes);
    expect(other.people).not.to.eql(first.people);
  });

  for (const [options, message] of [
    [{ cases: 5 }, /--cases and --controls go together/],
    [{ people: 5, cases: 5, controls: 5 }, /but not both/],
    [{ people: 0 }, /that makes 0 people/],
    [{ families: 9_000_000 }, /that makes 36,000,000 people/],
    [{ people: 1.5 }, /--people takes a whole number/],
    [{ children: 3 }, /add --families/],
    [{ families: 5, affectedChildren: 3 }, /--affected-children takes a whole number from 0 to 2/],
    [{ families: 1, children: 4, affectedChildren: 4, prevalence: 0.001 }, /too few families/],
    [{ strength: 0.1 }, /add --interaction/],
    [{ plantedMaf: 0.1 }, /needs a planted SNP/],
    [{ interaction: 1 }, /--interaction takes a whole number from 2/],
    [{ interaction: 3, mainEffect: 0.1, snps: 3 }, /need 4 SNPs; raise --snps/],
    [{ interaction: 2, strength: 0.9, fst: 0.1 }, /--strength 0.9, --ancestry-effect 0.2 explain over/],
    [{ trait: 'quantitative', prevalence: 0.1 }, /need a binary trait/],
    [{ trait: 'ordinal' }, /--trait takes binary or quantitative, not ordinal/],
    [{ mafMin: 0.3, mafMax: 0.2 }, /--maf-min takes a number from 0 to 0.2/],
    [{ missing: NaN }, /--missing takes a number/],
    [{ pheno: '-' }, /--pheno needs a file name/],
  ]) {
    it(`refuses ${JSON.stringify(options)}`, async () => {
      const error = await simulate(options, recordingLog()).catch((caught) => caught);
      expect(error).to.be.instanceOf(UsageError);
      expect(error.message).to.match(message);
    });
  }
});
