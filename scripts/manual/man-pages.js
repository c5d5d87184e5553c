import { bold, escaped, heading, italic, literal, page, paragraphs, seeAlso, tagged } from './roff.js';

const EXAMPLE_WIDTH = 68;

const OVERVIEW = `gmdr gives each person a score, sorts people into the genotype cells of every set of SNPs, and measures by
cross-validation how well the cells predict the scores. Its commands pass streams to each other through pipes or .gmdr
files. A command reads the file named as its argument, or standard input, and writes to standard output or \`--out\`.
Counts, warnings and progress go to standard error.

A command line that starts with a flag is one of \`gmdr run\`, so those of GMDR 1.0 work unchanged.`;

const PIPELINE =
  'gmdr load --bfile study | gmdr filter --maf 0.05 | gmdr score | gmdr search --order 1-2 --perm 100 --top 100 | gmdr report --summary';

const ENVIRONMENT = {
  TMPDIR: 'Where data wait for a second pass.',
  'SLURM_CPUS_PER_TASK, NSLOTS, NCPUS': "A scheduler's allocation, which limits the default of `--threads`.",
  GMDR_DEBUG: 'When set, an error also prints its stack trace.',
};

const EXIT_STATUS = {
  0: 'Done, or the reader of the output left.',
  1: 'Bad data, or failed input or output.',
  2: 'Bad usage.',
};

const FILES = {
  'docs/': 'The manual.',
  'examples/': 'The study that the examples in these pages run on.',
  'workflows/': 'A Makefile and a Snakefile for a sliced search.',
  'completions/': 'Completion for bash (source gmdr.bash) and for zsh (add the folder to fpath).',
};

function entries(definitions) {
  return Object.entries(definitions).map(([name, text]) => tagged(bold(escaped(name)), text));
}

/** Breaks a long command line where a shell allows it: after | or &&, or with a backslash before a flag. */
function example(command) {
  const pieces = command
    .split(/(?<= \|| &&) /)
    .flatMap((stage) => (stage.length > EXAMPLE_WIDTH ? stage.split(/ (?=--)/) : [stage]));
  const lines = [];
  for (const piece of pieces) {
    const last = lines.pop();
    if (last === undefined) lines.push(piece);
    else if (last.length + piece.length < EXAMPLE_WIDTH) lines.push(`${last} ${piece}`);
    else lines.push(piece.startsWith('--') ? `${last} \\` : last, `  ${piece}`);
  }
  return literal(lines.join('\n'));
}

export function mainPage(project, commands) {
  return page(project, 'gmdr', 1, project.description, [
    heading('SYNOPSIS'),
    `${bold('gmdr')} ${italic('command')} [${italic('input')}] [${italic('flags')}]`,
    '.br',
    `${bold('gmdr')} [${italic('command')}] ${bold(escaped('--help'))}`,
    '.br',
    bold(escaped('gmdr --version')),
    heading('DESCRIPTION'),
    paragraphs(OVERVIEW),
    heading('COMMANDS'),
    commands.map(({ id, summary }) => tagged(bold(id), summary)),
    heading('ENVIRONMENT'),
    entries(ENVIRONMENT),
    heading('FILES'),
    paragraphs('These are in the package, which a global install puts in `$(npm root -g)/gmdr`.'),
    entries(FILES),
    heading('EXIT STATUS'),
    entries(EXIT_STATUS),
    heading('EXAMPLES'),
    example(PIPELINE),
    seeAlso([...commands.map(({ id }) => `gmdr-${id}(1)`), 'gmdr(5)']),
  ]);
}

function flagEntry({ name, aliases = [], placeholder, multiple, summary, description, default: preset }) {
  const spellings = [name, ...aliases].map((spelling) => bold(escaped(`--${spelling}`))).join(', ');
  const value = placeholder ? ` ${italic(escaped(placeholder))}${multiple ? '...' : ''}` : '';
  const text = [summary, description, preset !== undefined && `Default: \`${preset}\`.`];
  return tagged(spellings + value, text.filter(Boolean).join(' '));
}

function flagSections(flags) {
  const groupOf = ({ helpGroup }) => helpGroup?.toUpperCase();
  const inGroup = (group) => flags.filter((flag) => groupOf(flag) === group).map(flagEntry);
  const groups = [...new Set(flags.map(groupOf))].filter(Boolean);
  return [heading('FLAGS'), inGroup(undefined), groups.map((group) => [heading(`${group} FLAGS`), inGroup(group)])];
}

export function commandPage(project, { id, summary, description, args, strict, flags, examples }) {
  const operands = args.map(({ name }) => `[${italic(name)}${strict ? '' : '...'}] `);
  return page(project, `gmdr-${id}`, 1, summary, [
    heading('SYNOPSIS'),
    `${bold(`gmdr ${id}`)} ${operands.join('')}[${italic('flags')}]`,
    heading('DESCRIPTION'),
    paragraphs(description),
    args.map((arg) => tagged(italic(arg.name), `${arg.description}.`)),
    flagSections(flags),
    heading('EXAMPLES'),
    examples.map(example),
    seeAlso(['gmdr(1)', 'gmdr(5)']),
  ]);
}
