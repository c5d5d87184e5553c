import { readFileSync } from 'node:fs';
import { bashCompletion } from './bash.js';
import { formatPage } from './format-page.js';
import { commandPage, mainPage } from './man-pages.js';
import { zshCompletion } from './zsh.js';

export const FOLDERS = ['man', 'completions'];

export function inRoot(path) {
  return new URL(`../../${path}`, import.meta.url);
}

function read(path) {
  return readFileSync(inRoot(path), 'utf8');
}

/** The commands as `--help` knows them, by name. Flags are a list, and `placeholder` stands for a flag's value. */
export function readCommands() {
  return Object.values(JSON.parse(read('oclif.manifest.json')).commands)
    .sort((first, second) => (first.id < second.id ? -1 : 1))
    .map((command) => ({
      ...command,
      args: Object.values(command.args),
      flags: Object.values(command.flags)
        .filter(({ hidden }) => !hidden)
        .map((flag) => ({
          ...flag,
          placeholder: flag.type === 'option' ? (flag.options?.join('|') ?? flag.helpValue ?? 'VALUE') : undefined,
        })),
    }));
}

/** The text of each generated file, by its path. */
export function generatedFiles() {
  const project = JSON.parse(read('package.json'));
  const commands = readCommands();
  return new Map([
    ['man/gmdr.1', mainPage(project, commands)],
    ...commands.map((command) => [`man/gmdr-${command.id}.1`, commandPage(project, command)]),
    ['man/gmdr.5', formatPage(project, read('docs/format.md'))],
    ['completions/gmdr.bash', bashCompletion(commands)],
    ['completions/_gmdr', zshCompletion(commands)],
  ]);
}
