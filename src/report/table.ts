import { modelName, oneLine } from './names.js';
import { significant } from './numbers.js';
import type { Field, Sheet } from './sheets.js';

const NOTE_WIDTH = 100;
const GAP = '  ';

type Spelling = (value: number) => string;

/** For a table that would wrap: a number broken across lines is worse than one of four digits. */
function brief(value: number): string {
  if (Number.isInteger(value) || Number.isNaN(value)) return significant(value);
  return Math.abs(value) < 1e-3 ? value.toExponential(1) : significant(Number(value.toPrecision(4)));
}

/** A field in two parts that meet where the column aligns: at a number's decimal point, or a name's start. */
function split(field: Field, spell: Spelling): [before: string, after: string] {
  if (typeof field !== 'number') return ['', modelName(field, oneLine)];
  const text = spell(field);
  const point = text.search(/[.e]|$/);
  return [text.slice(0, point), text.slice(point)];
}

async function measure(sheet: Sheet, spell: Spelling): Promise<{ before: number; after: number }[]> {
  const widths = sheet.columns.map(() => ({ before: 0, after: 0 }));
  for await (const lines of sheet.lines()) {
    for (const fields of lines) {
      widths.forEach((width, column) => {
        const [before, after] = split(fields[column]!, spell);
        width.before = Math.max(width.before, before.length);
        width.after = Math.max(width.after, after.length);
      });
    }
  }
  widths.forEach((width, column) => {
    const short = Math.max(0, sheet.columns[column]!.length - width.before - width.after);
    width[width.after === 0 ? 'before' : 'after'] += short;
  });
  return widths;
}

/** Reads the sheet first to measure its columns, so that memory stays constant. `room` is a terminal's width. */
export async function* alignedTable(
  sheet: Sheet,
  notes: readonly string[],
  room: number = Infinity,
): AsyncGenerator<string> {
  const full = await measure(sheet, significant);
  const fits = full.reduce((sum, { before, after }) => sum + GAP.length + before + after, -GAP.length) <= room;
  const [spell, widths] = fits ? [significant, full] : [brief, await measure(sheet, brief)];
  const pad = (field: Field, column: number): string => {
    const [before, after] = split(field, spell);
    return before.padStart(widths[column]!.before) + after.padEnd(widths[column]!.after);
  };
  yield line(
    widths.map(({ before, after }, column) => sheet.columns[column]![after ? 'padEnd' : 'padStart'](before + after)),
  );
  for await (const lines of sheet.lines()) yield lines.map((fields) => line(fields.map(pad))).join('');
  if (notes.length > 0)
    yield `\n${notes.map((note) => wrapped(note, Math.max(20, Math.min(room, NOTE_WIDTH)))).join('')}`;
}

function line(fields: readonly string[]): string {
  return `${fields.join(GAP).trimEnd()}\n`;
}

function wrapped(note: string, width: number): string {
  const lines = oneLine(note).match(new RegExp(`\\S.{0,${width - 3}}(?= |$)|\\S+`, 'g')) ?? [];
  return `* ${lines.join('\n  ')}\n`;
}
