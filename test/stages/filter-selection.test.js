import { expect } from 'chai';
import { filter } from '../../dist/stages/filter.js';
import { groupMark, MARK } from '../../dist/study/snps.js';
import { expectRefusal, filtered, listFile, mapOf, scored } from '../support/filtering.js';
import { datasetOf, recordingLog } from '../support/streams.js';

const MAP = mapOf('a 1 1000', 'b 1 2001', 'c 1 3002', 'd 2 2001', 'e 2 9000', 'f chrX 5', 'g 24 5');
const HYPHENS = mapOf('exm-1', 'AX-7', 'm', 'n', 'm-n', 'exm-2', 'z');
const ALLELES = mapOf('1:5[b37]A,G', 'rs2', '1:7:C:A,G,TT', 'G');
const COMMAS = mapOf('a', 'a,b', 'b', 'c', 'p,-', 'q,r 2');
const TWINS = mapOf('a', '.', 'b', '.', 'c');

/** Each variable with its marks: "a:0 b:0+1 c:bg". */
function marked({ snps, scoring, groups }) {
  const label = ({ name, marks }) => {
    const roles = [...groups.keys()].filter((group) => marks & groupMark(group));
    return `${name}:${[...roles, ...(marks & MARK.background ? ['bg'] : [])].join('+')}`;
  };
  return [...snps, ...(scoring?.factors ?? [])].map(label).join(' ');
}

describe('filter: selecting SNPs', () => {
  const SELECTIONS = [
    [MAP, {}, 'a b c d e f g'],
    [MAP, { snp: ['e', 'a', 'a'] }, 'a e'],
    [MAP, { snp: ['b-e'] }, 'b c d e'],
    [MAP, { snp: ['e-b'] }, 'b c d e'],
    [MAP, { snp: ['b-b'] }, 'b'],
    [MAP, { snp: ['-b-e'] }, 'a f g'],
    [MAP, { snp: ['a-e', '-b', 'b'] }, 'a c d e'],
    [MAP, { snp: ['c', 'g', '-b-d'] }, 'g'],
    [MAP, { snp: ['a'], chr: ['2'] }, 'a d e'],
    [MAP, { chr: ['-1'] }, 'd e f g'],
    [MAP, { chr: ['1-22'] }, 'a b c d e'],
    [MAP, { chr: ['CHR2', 'x'] }, 'd e f'],
    [MAP, { chr: ['23', 'Y'] }, 'f g'],
    [MAP, { chr: ['-23'] }, 'a b c d e g'],
    [mapOf('a X', 'b 23'), { chr: ['X'] }, 'a'],
    [mapOf('a X', 'b 23'), { chr: ['23'] }, 'b'],
    [MAP, { chr: ['1-23'] }, 'a b c d e f'],
    [MAP, { chr: ['23-24'] }, 'f g'],
    [MAP, { chr: ['-2-23'] }, 'a b c g'],
    [mapOf('a 22', 'b X', 'c Y', 'd XY', 'e chrM', 'f Un'), { chr: ['1-26'] }, 'a b c d e'],
    [mapOf('a 22', 'b X', 'c Y', 'd XY', 'e chrM', 'f Un'), { chr: ['25', 'MT'] }, 'd e'],
    [mapOf('a 1', 'b 23', 'c X'), { chr: ['1-23'] }, 'a b'],
    [mapOf('a 1', 'b 29', 'c X'), { chr: ['1-23'] }, 'a'],
    [mapOf('a 1', 'c X'), { chr: ['1-29'] }, 'a'],
    [MAP, { snp: ['a,c-e,-d,', 'g'] }, 'a c e g'],
    [MAP, { chr: ['2,X'] }, 'd e f'],
    [MAP, { chr: ['-2,-X'] }, 'a b c g'],
    [ALLELES, { snp: ['1:5[b37]A,G,rs2'] }, '1:5[b37]A,G rs2'],
    [ALLELES, { snp: ['1:7:C:A,G,TT-1:5[b37]A,G'] }, '1:5[b37]A,G rs2 1:7:C:A,G,TT'],
    [mapOf('a', 'a,b', 'b', 'c'), { snp: ['a,b', 'b,c'] }, 'a,b b c'],
    [mapOf('a', 'x,y', 'c'), { snp: ['c'], bg: ['x,y'] }, 'x,y c'],
    [COMMAS, { snp: ['-a,b'] }, 'a b c p,- q,r'],
    [COMMAS, { snp: ['-a,-b'] }, 'a,b c p,- q,r'],
    [COMMAS, { snp: [',-c'] }, 'a a,b b p,- q,r'],
    [mapOf('a 1 5', 'a 2 5', 'b'), { snp: ['-a@2:5'] }, 'a b'],
    [COMMAS, { snp: ['a,b-c'] }, 'a,b b c'],
    [COMMAS, { snp: ['-c-q,r'] }, 'a a,b b'],
    [COMMAS, { snp: ['a,c-b'], bg: ['p,-'] }, 'a b c p,-'],
    [MAP, { window: ['b,1.001,1'] }, 'a b'],
    [MAP, { window: ['b,1,1.001'] }, 'b c'],
    [MAP, { window: ['d,-1,0'] }, 'd'],
    [MAP, { window: ['b,0,-1'] }, 'b c'],
    [MAP, { window: ['-b,-1,0'] }, 'c d e f g'],
    [mapOf('a 1 900', 'b 2 100', 'c 1 100', 'd 1 9000'), { window: ['c,0,1'] }, 'a c'],
    [HYPHENS, { snp: ['AX-7', 'm-n'] }, 'AX-7 m-n'],
    [HYPHENS, { snp: ['AX-7-exm-2', '-m-n'] }, 'AX-7 m n exm-2'],
    [TWINS, { snp: ['a-b'] }, 'a . b'],
  ];
  for (const [study, options, names] of SELECTIONS) {
    it(`${JSON.stringify(options)} gives ${names}`, async () => {
      expect((await filtered(study, options)).names).to.equal(names);
    });
  }

  const REFUSALS = [
    [MAP, { snp: ['a', 'nope'] }, 'DataError', /--snp: no SNP is named "nope"/],
    [MAP, { snp: ['-nope'] }, 'DataError', /--snp: no SNP is named "nope"/],
    [MAP, { snp: ['a-nope'] }, 'DataError', /"a-nope"; a range needs two known names/],
    [MAP, { snp: ['a,nope'] }, 'DataError', /--snp: no SNP is named "nope"/],
    [MAP, { snp: ['rs1A,C'] }, 'DataError', /separate them with spaces/],
    [MAP, { chr: ['-X,Y'] }, 'UsageError', /--chr -X,Y could mean two things; to exclude them all, write -X,-Y/],
    [MAP, { snp: ['-a,b'] }, 'UsageError', /--snp -a,b could mean two things/],
    [MAP, { bg: ['a,-b'] }, 'UsageError', /--bg takes no exclusions, such as -b/],
    [MAP, { x: true, snp: [Array(17).fill('a').join()] }, 'UsageError', /order 17, and the limit is 16/],
    [MAP, { bg: ['a-c'] }, 'DataError', /--bg takes no ranges/],
    [MAP, { bg: ['-a'] }, 'UsageError', /--bg takes no exclusions/],
    [MAP, { chr: ['7'] }, 'DataError', /no SNP is on chromosome "7"; choose from 1, 2, chrX, 24/],
    [MAP, { window: ['nope,1,1'] }, 'DataError', /--window: no SNP is named "nope"/],
    [MAP, { window: ['a,5'] }, 'UsageError', /--window takes SNP,UP,DOWN.*not "a,5"/],
    [MAP, { window: ['a,-2,5'] }, 'UsageError', /--window takes SNP,UP,DOWN/],
    [MAP, { chr: ['2'], snp: ['-d-e'] }, 'DataError', /^excluding by --snp removed every SNP \(2\)/],
    [TWINS, { snp: ['.'] }, 'DataError', /2 SNPs are named "\."/],
    [TWINS, { snp: ['a-.'] }, 'DataError', /2 SNPs are named "\."/],
    [TWINS, { window: ['.,1,1'] }, 'DataError', /2 SNPs are named "\."/],
    [mapOf('a', 'a-b', 'b-c', 'c'), { snp: ['a-b-c'] }, 'DataError', /could mean "a" to "b-c" or "a-b" to "c"/],
    [MAP, { x: true, snp: ['-a'] }, 'UsageError', /--x needs groups/],
    [MAP, { x: true, snp: Array(40).fill('a') }, 'UsageError', /order 40, and the limit is 16/],
    [MAP, { x: true, snp: ['a', 'd', '-d'] }, 'DataError', /the --x group "d" is empty/],
    [MAP, { x: true, chr: ['1', 'X'], bg: ['f'] }, 'DataError', /the --x group "chromosome X" is empty/],
    [scored(MAP, ['a']), { bg: ['a'] }, 'DataError', /"a" names both a SNP and a factor/],
  ];
  for (const [study, options, kind, message] of REFUSALS) {
    it(`refuses with ${message}`, () => expectRefusal(filtered(study, options), kind, message));
  }

  it('makes one --x group of a name with a comma, and one of each name in a list', async () => {
    const crossed = async (options) => marked(await filtered(COMMAS, { ...options, x: true }));
    expect(await crossed({ snp: ['a,b', 'b,c'], chr: ['2'] })).to.equal('a,b:0 b:1 c:2 q,r:3');
    expect(await crossed({ snp: ['a,b-c'], window: ['q,r,0,0'], bg: ['p,-'] })).to.equal('a,b:0 b:0 c:0 p,-:bg q,r:1');
  });

  it('knows a SNP without a name by its place, as reports do', async () => {
    const { snps } = await filtered(mapOf('. 1 5', '. 2 5', '. 2 9', 'a 2 10'), { snp: ['2:5-a', '-2:9'] });
    expect(snps.map(({ chromosome, position }) => `${chromosome}:${position}`)).to.eql(['2:5', '2:10']);
  });

  it('says how many SNPs each flag removed', async () => {
    const { log } = await filtered(MAP, { snp: ['a-e', '-a'], chr: ['X', '-2'] });
    expect(log.infos).to.eql([
      '--snp with --chr removed 1 SNP, leaving 6',
      'excluding by --snp removed 1 SNP, leaving 5',
      'excluding by --chr removed 2 SNPs, leaving 3',
    ]);
  });

  it('reads names, ranges and exclusions from a list, and counts the unknown', async () => {
    const { names, log } = await filtered(MAP, { snpf: [listFile('a nope\nc-f\n-d -never\n')] });
    expect(names).to.equal('a c e f');
    expect(log.warnings.join()).to.match(/list.txt: skipped 2 names that no SNP has: nope, never/);
  });

  it('takes a word of a list whole if a SNP has that name', async () => {
    for (const [text, names] of Object.entries({ 'a,b': 'a,b', '-a,b': 'a b c p,- q,r', '-b,a,c': 'a c' })) {
      expect((await filtered(COMMAS, { snpf: [listFile(text)] })).names).to.equal(names);
    }
  });

  it('refuses a list that selects nothing', async () => {
    await expectRefusal(filtered(MAP, { snpf: [listFile('\n')] }), 'DataError', /list.txt (names no SNP|is empty)/);
    await expectRefusal(filtered(MAP, { snpf: [listFile('nope')] }), 'DataError', /--snpf removed every SNP \(7\)/);
  });

  it('lets plain names and chromosomes flow without reading ahead', async () => {
    const { header, blocks } = datasetOf(MAP);
    let read = 0;
    async function* counting() {
      for await (const block of blocks) yield (read++, block);
    }
    const options = { snp: ['a'], chr: ['2'], maf: 0.1, exclude: listFile('1:5[b37]A,G') };
    const result = await filter({ header, blocks: counting() }, options, recordingLog());
    await result.blocks[Symbol.asyncIterator]().next();
    expect(read).to.equal(1);
  });
});

describe('filter: --extract and --exclude', () => {
  const lists = (files) => Object.fromEntries(Object.entries(files).map(([flag, text]) => [flag, listFile(text)]));

  for (const [study, files, options, names] of [
    [MAP, { extract: 'e\nb\n' }, {}, 'b e'],
    [MAP, { exclude: 'c\n' }, {}, 'a b d e f g'],
    [MAP, { exclude: '' }, {}, 'a b c d e f g'],
    [MAP, { extract: 'a b d', exclude: 'b' }, {}, 'a d'],
    [MAP, { extract: 'a d' }, { chr: ['1'] }, 'a'],
    [MAP, { extract: 'a c g' }, { snp: ['b-e'] }, 'c'],
    [MAP, { extract: 'a d' }, { window: ['b,5,5'] }, 'a'],
    [HYPHENS, { extract: 'AX-7 m-n' }, {}, 'AX-7 m-n'],
    [COMMAS, { exclude: 'a,b\np,-' }, {}, 'a b c q,r'],
    [COMMAS, { extract: 'a,b\nb,c,\nq,r', exclude: 'c,a' }, {}, 'a,b b q,r'],
    [ALLELES, { exclude: '1:5[b37]A,G\n1:7:C:A,G,TT\n' }, {}, 'rs2 G'],
  ]) {
    it(`${JSON.stringify({ ...files, ...options })} gives ${names}`, async () => {
      const result = await filtered(study, { ...lists(files), ...options });
      expect([result.names, result.log.warnings]).to.eql([names, []]);
    });
  }

  it('takes every word for a name, and says which are unknown or shared', async () => {
    const { names, log } = await filtered(TWINS, lists({ extract: '. a-c -b c' }));
    expect(names).to.equal('. . c');
    expect(log.warnings.join()).to.match(
      /2 names skipped, which no SNP has: a-c, -b,.*1 name matched several SNPs: \./,
    );
    expect(log.infos).to.eql(['--extract removed 2 SNPs, leaving 3']);
  });

  it('thins the groups of --x without making one, and spares background SNPs and factors', async () => {
    const options = { ...lists({ extract: 'a d e' }), chr: ['1,2'], x: true, bg: ['g,smoking'] };
    const result = await filtered(scored(MAP, ['smoking']), options);
    expect(marked(result)).to.equal('a:0 d:1 e:1 g:bg smoking:bg');
    expect(result.log.warnings).to.eql(['g stays although it is excluded: --bg exempts it from every filter']);
  });

  it('refuses a list that leaves nothing', () =>
    expectRefusal(filtered(MAP, lists({ extract: 'nope' })), 'DataError', /^--extract removed every SNP \(7\)/));
});

describe('filter: --bg and --x', () => {
  it('makes a group of each item and each file', async () => {
    const file = listFile('e\ng\n');
    const result = await filtered(MAP, {
      x: true,
      snp: ['a', 'b-d', '-c'],
      snpf: [file],
      chr: ['2'],
      window: ['f,1,1'],
    });
    expect(result.groups).to.eql(['a', 'b-d', file, 'chromosome 2', 'window f,1,1']);
    expect(marked(result)).to.equal('a:0 b:1 d:1+3 e:2+3 f:4 g:2');
  });

  it('marks as many groups as the largest order', async () => {
    const names = [...'abcdefghijklmnop'];
    const result = await filtered(mapOf(...names, 'z'), { x: true, snp: names });
    expect(result.snps.map(({ marks }) => marks)).to.eql(names.map((_, group) => groupMark(group)));
  });

  it('exempts background SNPs from this filter and from later ones', async () => {
    const study = { ...MAP, genotypes: MAP.genotypes.with(0, [0, 0, null, null]) };
    const result = await filtered(
      study,
      { bg: ['a'], chr: ['2'] },
      { snp: ['d', '-a'], maf: 0.1, snpMissing: 0, geno: 0 },
    );
    expect(marked(result)).to.equal('a:bg d:');
    expect(result.people).to.have.length(4);
    expect(result.log.warnings).to.eql(['a stays although it is excluded: --bg exempts it from every filter']);
  });

  it('takes a background SNP out of its groups, and says so', async () => {
    const result = await filtered(MAP, { x: true, snp: ['d'], chr: ['1'], bg: ['a', 'd'] });
    expect(result.groups).to.eql(['chromosome 1']);
    expect(marked(result)).to.equal('a:bg b:0 c:0 d:bg');
    expect(result.log.warnings).to.eql(
      ['a', 'd'].map((name) => `${name} is background, so it is in every model and counts in no --x group`),
    );
  });

  it('carries groups through later filters, until another --x replaces them', async () => {
    const first = { x: true, chr: ['1', '2'] };
    expect(marked(await filtered(MAP, first, { snp: ['-a'], bg: ['e'] }))).to.equal('b:0 c:0 d:1 e:bg');
    await expectRefusal(filtered(MAP, first, { chr: ['1'] }), 'DataError', /group "chromosome 2" is empty/);
    const replaced = await filtered(MAP, first, { x: true, snp: ['e', 'a'] });
    expect(marked(replaced)).to.equal('a:1 e:0');
    expect(replaced.log.warnings.join()).to.match(/--x replaces the earlier groups/);
  });

  it('ignores --maf and --geno under --x, with a warning each', async () => {
    const study = { ...MAP, genotypes: MAP.genotypes.with(0, [0, 0, 0, null]) };
    const [crossing, rates] = [
      { x: true, snp: ['a', 'b'] },
      { maf: 0.1, geno: 0 },
    ];
    for (const steps of [[{ ...crossing, ...rates }], [crossing, rates]]) {
      const { names, people, log } = await filtered(study, ...steps);
      expect([names, people.length]).to.eql(['a b', 4]);
      expect(log.warnings.join()).to.match(/--geno is ignored under --x.*--maf is ignored under --x/);
    }
  });
});

describe('filter: factors', () => {
  const STUDY = scored(MAP, ['Smoking', 'diet-type']);
  const CASES = [
    [{ snp: ['a'], maf: 0.5 }, 'a: Smoking: diet-type:'],
    [{ snp: ['a', '-diet-type'] }, 'a: Smoking:'],
    [{ snp: ['smoking'] }, 'Smoking: diet-type:'],
    [{ chr: ['2'], bg: ['smoking'] }, 'd: e: Smoking:bg diet-type:'],
    [{ x: true, chr: ['2'], snp: ['diet-type'], bg: ['Smoking'] }, 'd:1 e:1 Smoking:bg diet-type:0'],
  ];
  for (const [options, expected] of CASES) {
    it(`${JSON.stringify(options)} gives ${expected}`, async () => {
      const result = await filtered(STUDY, options);
      expect(marked(result)).to.equal(expected);
      expect(result.log.warnings).to.eql([]);
    });
  }

  it('warns of a factor that --x leaves out of every model', async () => {
    const { log } = await filtered(STUDY, { x: true, snp: ['a', 'smoking'] });
    expect(log.warnings).to.eql(['no model will hold diet-type: under --x, name a factor with --snp or --bg']);
  });
});
