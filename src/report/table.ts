import { modelName, oneLine } from './names.js';
import { significant } from './numbers.js';
import type { Field, Sheet } from './sheets.js';

const NOTE_WIDTH = 100;

/** A field in two parts that meet where the column aligns: at a number's decimal point, or a name's start. */
function split(field: Field): [before: string, after: string] {
  if (typeof field !== 'number') return ['', modelName(field, oneLine)];
  const text = significant(field);
  const point = text.search(/[.e]|$/);
  return [text.slice(0, point), text.slice(point)];
}

/** Reads the sheet twice, first to measure its columns, so that memory stays constant. */
export async function* alignedTable(sheet: Sheet, notes: readonly string[]): AsyncGenerator<string> {
  const widths = sheet.columns.map(() => ({ before: 0, after: 0 }));
  for await (const lines of sheet.lines()) {
    for (const fields of lines) {
      widths.forEach((width, column) => {
        const [before, after] = split(fields[column]!);
        width.before = Math.max(width.before, before.length);
        width.after = Math.max(width.after, after.length);
      });
    }
  }
  widths.forEach((width, column) => {
    const short = Math.max(0, sheet.columns[column]!.length - width.before - width.after);
    width[width.after === 0 ? 'before' : 'after'] += short;
  });
  const pad = (field: Field, column: number): string => {
    const [before, after] = split(field);
    return before.padStart(widths[column]!.before) + after.padEnd(widths[column]!.after);
  };
  yield line(
    widths.map(({ before, after }, column) => sheet.columns[column]![after ? 'padEnd' : 'padStart'](before + after)),
  );
  for await (const lines of sheet.lines()) yield lines.map((fields) => line(fields.map(pad))).join('');
  if (notes.length > 0) yield `\n${notes.map(wrapped).join('')}`;
}

function line(fields: readonly string[]): string {
  return `${fields.join('  ').trimEnd()}\n`;
}

function wrapped(note: string): string {
  const lines = oneLine(note).match(new RegExp(`\\S.{0,${NOTE_WIDTH - 3}}(?= |$)|\\S+`, 'g')) ?? [];
  return `* ${lines.join('\n  ')}\n`;
}
