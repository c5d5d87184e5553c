// Lists the names that users' scripts can depend on.
import { join } from 'node:path';
import ts from 'typescript';
import { readCommands } from '../../scripts/manual/files.js';
import { FIXTURES, ROOT, succeeds } from './shell.js';

const TABLES = {
  models: 'report all.gmdr',
  'permuted-models': 'report top.gmdr',
  summary: 'report all.gmdr --summary',
  'permuted-summary': 'report top.gmdr --summary',
  scores: 'export cc.gmdr --scores',
};

function commandLines() {
  return readCommands().flatMap(({ id, flags }) => [
    `gmdr ${id}`,
    ...flags.flatMap(({ name, aliases = [], options = [] }) => [
      ...[name, ...aliases].map((spelling) => `gmdr ${id} --${spelling}`),
      ...options.map((choice) => `gmdr ${id} --${name} ${choice}`),
    ]),
  ]);
}

/** With their places, since scripts cut columns by number. */
async function columns() {
  const lines = [];
  for (const [table, command] of Object.entries(TABLES)) {
    const { stdout } = await succeeds(`gmdr ${command}`, join(FIXTURES, 'format-1'));
    const names = stdout.split('\n')[0].split('\t');
    lines.push(...names.map((name, index) => `column ${table} ${index + 1} ${name}`));
  }
  return lines;
}

/** Functions, classes and types, and the fields of each interface. */
function libraryExports() {
  const entry = join(ROOT, 'dist/index.d.ts');
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, lib: ['lib.es2023.d.ts'], types: [] });
  const checker = program.getTypeChecker();
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))).flatMap((exported) => {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const fields =
      symbol.flags & ts.SymbolFlags.Interface ? checker.getDeclaredTypeOfSymbol(symbol).getProperties() : [];
    return [`export ${exported.name}`, ...fields.map(({ name }) => `export ${exported.name}.${name}`)];
  });
}

export async function currentPromises() {
  return [...commandLines(), ...(await columns()), ...libraryExports()];
}
