import { expect } from 'chai';
import { readNameList, readPersonList } from '../../dist/formats/lists.js';
import { fileWith, refused } from '../support/input-files.js';
import { person, recordingLog } from '../support/streams.js';

describe('lists of names', () => {
  for (const [contents, names] of [
    ['snp0 snp1\n\nsnp4-snp7\t-snp5 snp0\n', 'snp0@1 snp1@1 snp4-snp7@3 -snp5@3'],
    ['\ufeff# candidates\r\n"rs1", rs2,,\r\nrs3;rs4;\r\n', 'rs1@2 rs2@2 rs3;rs4@3'],
    ['"x"\n"1" "7"\n"2" "9"\n', '7@2 9@3'],
    ['"","x"\n"1",7\n', '7@2'],
    ['"1"\n"2"\n', '1@1 2@2'],
    ['rs1', 'rs1@1'],
    ['', ''],
  ]) {
    it(`reads ${JSON.stringify(contents)}`, async () => {
      const list = await readNameList(fileWith(contents));
      expect(list.map(({ name, line }) => `${name}@${line}`).join(' ')).to.equal(names);
    });
  }
});

describe('lists of people', () => {
  const people = ['F a', 'F b', 'G a', 'G c', 'G d'].map((id) => person(id[2], { fid: id[0] }));
  const read = (contents, log = recordingLog()) => readPersonList(fileWith(contents), people, log);

  for (const [contents, indexes] of [
    ['G a\nF b\nG a\nH x\n', [1, 2]],
    ['F a 0 0 1 2\nG c 0 0 2 1\n', [0, 3]],
    ['F a failed its checks\nG c withdrew\nG d\n', [0, 3, 4]],
    ['#FID\tIID\nG\ta\n', [2]],
    ['"","FID","IID"\n"1","G","a"\n', [2]],
    ['b\nc\n', [1, 3]],
    ['IID\nb\n', [1]],
    ['"x"\n"1" "b"\n"2" "c"\n', [1, 3]],
    ['People who withdrew consent\nF b\nG c\n', [1, 3]],
  ]) {
    it(`reads ${JSON.stringify(contents)}`, async () => expect([...(await read(contents))]).to.have.members(indexes));
  }

  it('warns when the list is empty or names nobody here', async () => {
    const log = recordingLog();
    expect((await read('', log)).size + (await read('H x\n', log)).size).to.equal(0);
    expect(log.warnings.join()).to.match(/lists nobody.*no IDs match: line 1 has "H x", and the genotypes have "F a"/);
  });

  it('refuses an IID that several share, and a line without one', async () => {
    await refused(read('b\na\n'), /line 2: several people have the IID "a"/);
    await refused(read('G c\nb\nd\n'), /line 1: "G c" is an FID and IID, but other lines/);
    await refused(read('F a\nF b\nc\n'), /line 3: "c" lacks an IID/);
  });
});
