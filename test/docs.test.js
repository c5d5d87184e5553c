import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { marked } from 'marked';
import { LIMITS } from '../dist/core/limits.js';
import { grouped } from '../dist/core/wording.js';
import { ROOT, scratch, succeeds } from './support/shell.js';

const DOCS = readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
/** The installation tests and the demo's test cover these. */
const SETTING_UP = /^(git clone|cd gmdr$|npm )/;

const read = (page) => readFileSync(join(ROOT, page), 'utf8');

function tokensOf(page, ...types) {
  const found = [];
  marked.walkTokens(marked.lexer(read(page)), (token) => types.includes(token.type) && found.push(token));
  return found;
}

/** A `sh` block holds commands; a `console` block holds commands after `$`, each followed by what it prints. */
function stepsOf({ lang, text }) {
  if (lang === 'sh') {
    const lines = text.split(/(?<![|\\])\n/);
    return lines.filter((line) => !SETTING_UP.test(line)).map((command) => ({ command }));
  }
  expect(lang, text).to.equal('console');
  return text.split(/\n(?=\$ )/).map((step) => {
    const [command, ...shown] = step.slice('$ '.length).split(/(?<![|\\])\n/);
    return { command, shown: shown.join('\n') };
  });
}

/** An ellipsis stands for any text. */
function expectShown(printed, shown) {
  const pattern = shown.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&').replaceAll('…', '[^]*');
  if (!new RegExp(`^${pattern}$`).test(printed)) expect(printed).to.equal(shown);
}

for (const page of ['README.md', 'docs/tutorial.md']) {
  describe(`the commands of ${page}`, () => {
    const folder = scratch();
    before(() => cpSync(join(ROOT, 'examples'), folder, { recursive: true }));

    for (const { command, shown } of tokensOf(page, 'code').flatMap(stepsOf)) {
      it(command.replace(/\s+/g, ' '), async () => {
        const { stdout } = await succeeds(`exec 2>&1; ${command}`, folder);
        if (shown !== undefined) expectShown(stdout.trimEnd(), shown);
      });
    }
  });
}

describe('the manual', () => {
  const anchorOf = ({ text }) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const linksOf = (page) => tokensOf(page, 'link', 'image').map(({ href }) => href);

  function resolves(page, link) {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(join(ROOT, target))) return false;
    return anchor === undefined || tokensOf(target, 'heading').map(anchorOf).includes(anchor);
  }

  for (const page of ['README.md', ...DOCS]) {
    it(`has no broken link or source path in ${page}`, () => {
      const links = linksOf(page).filter((link) => !/^[a-z]+:/.test(link));
      expect(links.filter((link) => !resolves(page, link))).to.eql([]);
      const paths = tokensOf(page, 'codespan').filter(({ text }) => /^(src|test|fixtures|bench)\/[\w./-]+$/.test(text));
      expect(paths.map(({ text }) => text).filter((path) => !existsSync(join(ROOT, path)))).to.eql([]);
    });
  }

  it('lists every page in the README', () => {
    expect(linksOf('README.md')).to.include.members(DOCS);
  });

  it('states each value of LIMITS', () => {
    const stated = tokensOf('docs/limits.md', 'table').flatMap(({ rows }) =>
      rows.map(([, limit]) => limit.text.split(' to ').at(-1)),
    );
    for (const [name, limit] of Object.entries(LIMITS)) {
      expect(stated, name).to.include(name.endsWith('Bytes') ? `${limit / 2 ** 20} MiB` : grouped(limit));
    }
  });
});
