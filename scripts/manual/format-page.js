// gmdr(5), from the Markdown of docs/format.md. Markdown that this cannot set is an error, never left out.
import { marked } from 'marked';
import { bold, escaped, filled, heading, italic, literal, page, seeAlso } from './roff.js';

/** A table column with a longer cell than this wraps, and takes the width that is left. */
const WIDE_CELL = 28;

const INLINE = {
  text: ({ text, tokens }) => (tokens ? inline(tokens) : escaped(text)),
  escape: ({ text }) => escaped(text),
  codespan: ({ text }) => bold(escaped(text)),
  strong: ({ tokens }) => bold(inline(tokens)),
  em: ({ tokens }) => italic(inline(tokens)),
  link: ({ tokens, href }) => inline(tokens) + (href.startsWith('#') ? '' : escaped(` (${target(href)})`)),
};

const BLOCK = {
  space: () => [],
  heading: ({ depth, text }) =>
    depth === 1 ? heading('DESCRIPTION') : depth === 2 ? heading(text.toUpperCase()) : heading(text, 'SS'),
  paragraph: ({ tokens }) => ['.PP', filled(inline(tokens))],
  code: ({ text }) => literal(text),
  list: ({ ordered, items }) =>
    items.map(({ tokens }, at) => [`.IP ${ordered ? `${at + 1}.` : '\\(bu'} 4`, filled(inline(tokens))]),
  table,
};

function target(href) {
  return href.includes('://') ? href : `docs/${href.replace(/#.*/, '')}`;
}

function render(renderers, tokens) {
  return tokens.map((token) => {
    if (!renderers[token.type]) throw new Error(`gmdr(5) cannot set this ${token.type}: ${token.raw}`);
    return renderers[token.type](token);
  });
}

function inline(tokens) {
  return render(INLINE, tokens).join('');
}

function table({ header, rows }) {
  const wide = header.map((_, column) => rows.some((row) => row[column].text.length > WIDE_CELL));
  const layout = (font) => wide.map((isWide) => `l${font}${isWide ? 'x' : ''}`).join(' ');
  const cell = ({ text, tokens }, column) =>
    wide[column] && text !== '' ? `T{\n${filled(inline(tokens))}\nT}` : `\\&${inline(tokens)}`;
  const line = (cells) => cells.map(cell).join('\t');
  return ['.PP', '.TS', 'nokeep;', layout('b'), `${layout('')}.`, line(header), '_', rows.map(line), '.TE'];
}

export function formatPage(project, markdown) {
  return page(project, 'gmdr', 5, 'The format of .gmdr streams', [
    render(BLOCK, marked.lexer(markdown)),
    seeAlso(['gmdr(1)', 'gmdr-info(1)']),
  ]);
}
