import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { shellWord } from '../../dist/core/wording.js';
import { readCommands } from '../../scripts/manual/files.js';
import { ROOT, scratch, succeeds } from '../support/shell.js';

describe('the man pages', () => {
  it('pass mandoc -T lint', async () => {
    const { stdout, stderr } = await succeeds('mandoc -T lint man/*', ROOT);
    expect(stdout + stderr).to.equal('');
  });

  it('show each flag and example as it must be typed', async () => {
    for (const { id, flags, examples } of readCommands()) {
      const { stdout } = await succeeds(`mandoc -T utf8 man/gmdr-${id}.1`, ROOT);
      // Bold and underlining are overstruck, and a long example is continued on the next line.
      const text = stdout.replace(/.[\b]/g, '').replace(/(\s+\\)?\s+/g, ' ');
      for (const { name } of flags) expect(text).to.match(new RegExp(` --${name}[ ,]`));
      for (const example of examples) expect(text).to.include(example);
    }
  });
});

const COMPLETIONS = shellWord(join(ROOT, 'completions'));
const SHELLS = {
  'bash --norc -i': `source ${COMPLETIONS}/gmdr.bash`,
  'zsh -f -i': `fpath=(${COMPLETIONS} $fpath); autoload -U compinit; compinit -u -D`,
};

// What is typed before a tab, and the arguments that gmdr then gets.
const CASES = {
  rep: 'report',
  'help sim': 'help|simulate',
  '--vers': '--version',
  'simulate --untyp': 'simulate|--untyped-parents',
  'report --format ht': 'report|--format|html',
  'report --format=sv': 'report|--format=svg',
  'report my': 'report|my results.gmdr',
  'filter --snp rs1 rs2 --exno': 'filter|--snp|rs1|rs2|--exnosex',
  'filter --keep stu': 'filter|--keep|study.b',
  'filter --maf stu': 'filter|--maf|stu',
  'load --bfile stu': 'load|--bfile|study',
  'load --bfile dat': 'load|--bfile|data',
  'load --bfile data/': 'load|--bfile|data/deep',
  '--bfile stu': '--bfile|study',
  '--bfile study --testd': '--bfile|study|--testdrive',
};

for (const [shell, setUp] of Object.entries(SHELLS)) {
  describe(`completion in ${shell}`, () => {
    it('completes commands, flags, choices, files and PLINK roots', async () => {
      const folder = scratch();
      mkdirSync(join(folder, 'data'));
      for (const name of ['study.bed', 'study.bim', 'my results.gmdr', 'data/deep.ped'])
        writeFileSync(join(folder, name), '');
      const recorder = `gmdr() { local IFS='|'; echo "$*" >> typed; }`;
      const keys = [setUp, recorder, ...Object.keys(CASES).map((typed) => `gmdr ${typed}\t`), 'exit', ''];
      writeFileSync(join(folder, 'keys'), keys.join('\n'));
      const { stdout } = await succeeds(`script -qec '${shell}' /dev/null < keys > /dev/null; cat typed`, folder, {
        TERM: 'xterm',
        HISTFILE: '',
      });
      // The shells differ in whether they keep the slash after a folder, and the = after a flag.
      expect(stdout.replace(/[/=]$/gm, '').trimEnd().split('\n')).to.eql(Object.values(CASES));
    });
  });
}
