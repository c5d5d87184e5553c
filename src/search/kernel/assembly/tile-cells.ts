// The gains of a tile's models, from one cell of their stem at a time. A stem is a model without its last two variables.
//
// Those two split the cell into a table of 3 × 3: the rows are the levels of the prefix's last variable, and the columns
// those of each lane's. Only the 2 × 2 of the rarer levels are summed over people; the rest follow from the margins.
// The people without a value make a third summed row or column, which comes off the margins.
import { addGain, GAIN, MISSING, RECORD_BYTES, records, SECOND, sizes, wholeRecord } from './bounds';
import { ENTRY_BYTES } from './coarse';
import { reserve } from './memory';
import { folds } from './sample';

// A record's entries come row by row.
export const ROW_BYTES: usize = 3 * ENTRY_BYTES;
const MISSING_ROW: usize = 2 * ROW_BYTES;

// The margins are sums over a training set, and come once for each record.
/** The columns' margins: a row of entries. */
export const COLUMNS_BYTES: usize = ROW_BYTES + 64;
/** The rows' margins: three vectors, whose lanes are alike. */
export const ROWS_BYTES: usize = 48;

/** The margins of four lanes, less the people without a value. */
let typedColumns: usize = 0;
let typedRows: usize = 0;

export function setUpTileCells(): void {
  typedColumns = reserve(folds + 1, COLUMNS_BYTES);
  typedRows = reserve(folds + 1, ROWS_BYTES);
}

/** Turns a sum for each fold into one for each training set, followed by their total. */
export function toTrainingSums(first: usize, step: usize): void {
  const last = first + folds * step;
  let total = i32x4.splat(0);
  for (let sum = first; sum < last; sum += step) total = i32x4.add(total, v128.load(sum));
  for (let sum = first; sum < last; sum += step) v128.store(sum, i32x4.sub(total, v128.load(sum)));
  v128.store(last, total);
}

/** Here and below, lanes are byte offsets within an entry. */
export function clearGains(firstLane: usize, endLane: usize): void {
  for (let record = records; record <= wholeRecord; record += RECORD_BYTES) {
    for (let lane = record + firstLane; lane < record + endLane; lane += 16) v128.store(lane, i32x4.splat(0), GAIN);
  }
}

/** Adds the gains of the table whose sums are in the records. */
export function addTable(
  columns: usize,
  rows: usize,
  missingColumn: bool,
  missingRow: bool,
  firstLane: usize,
  endLane: usize,
): void {
  const gappy = missingColumn || missingRow;
  for (let lane = firstLane; lane < endLane; lane += 16) {
    if (gappy) takeOffMissing(lane, columns + lane, rows, missingColumn, missingRow);
    addCells(lane, gappy ? typedColumns : columns + lane, gappy ? typedRows : rows);
  }
}

function addCells(lane: usize, columns: usize, rows: usize): void {
  const last = wholeRecord + lane;
  const zero = i32x4.splat(0);
  let total11 = zero, total12 = zero, total21 = zero, total22 = zero; // prettier-ignore
  let record = records + lane;
  do {
    total11 = i32x4.add(total11, v128.load(record));
    total12 = i32x4.add(total12, v128.load(record, SECOND));
    total21 = i32x4.add(total21, v128.load(record, ROW_BYTES));
    total22 = i32x4.add(total22, v128.load(record, ROW_BYTES + SECOND));
  } while ((record += RECORD_BYTES) < last);
  record = records + lane;
  do {
    const train11 = i32x4.sub(total11, v128.load(record));
    const train12 = i32x4.sub(total12, v128.load(record, SECOND));
    const train21 = i32x4.sub(total21, v128.load(record, ROW_BYTES));
    const train22 = i32x4.sub(total22, v128.load(record, ROW_BYTES + SECOND));
    const train31 = i32x4.sub(v128.load(columns), i32x4.add(train11, train21));
    const train32 = i32x4.sub(v128.load(columns, SECOND), i32x4.add(train12, train22));
    const rarer = i32x4.add(sizes(train11, train12, v128.load(rows)), sizes(train21, train22, v128.load(rows, 16)));
    addGain(record, i32x4.add(rarer, sizes(train31, train32, v128.load(rows, 32))));
    columns += COLUMNS_BYTES;
    rows += ROWS_BYTES;
  } while ((record += RECORD_BYTES) <= last);
}

function takeOffMissing(lane: usize, columns: usize, rows: usize, missingColumn: bool, missingRow: bool): void {
  const last = wholeRecord + lane;
  const zero = i32x4.splat(0);
  // Entries that were not summed hold what an earlier table left.
  const ofColumn = i32x4.splat(-i32(missingColumn));
  const ofRow = i32x4.splat(-i32(missingRow));
  let inRow1 = zero, inRow2 = zero, inColumn1 = zero, inColumn2 = zero, inBoth = zero; // prettier-ignore
  for (let record = records + lane; record < last; record += RECORD_BYTES) {
    inRow1 = i32x4.add(inRow1, v128.load(record, MISSING));
    inRow2 = i32x4.add(inRow2, v128.load(record, ROW_BYTES + MISSING));
    inColumn1 = i32x4.add(inColumn1, v128.load(record, MISSING_ROW));
    inColumn2 = i32x4.add(inColumn2, v128.load(record, MISSING_ROW + SECOND));
    inBoth = i32x4.add(inBoth, v128.load(record, MISSING_ROW + MISSING));
  }
  let toColumns = typedColumns;
  let toRows = typedRows;
  for (let record = records + lane; record <= last; record += RECORD_BYTES) {
    const column1 = v128.and(ofRow, i32x4.sub(inColumn1, v128.load(record, MISSING_ROW)));
    const column2 = v128.and(ofRow, i32x4.sub(inColumn2, v128.load(record, MISSING_ROW + SECOND)));
    v128.store(toColumns, i32x4.sub(v128.load(columns), column1));
    v128.store(toColumns, i32x4.sub(v128.load(columns, SECOND), column2), SECOND);
    const both = v128.and(ofRow, i32x4.sub(inBoth, v128.load(record, MISSING_ROW + MISSING)));
    const row1 = i32x4.sub(inRow1, v128.load(record, MISSING));
    const row2 = i32x4.sub(inRow2, v128.load(record, ROW_BYTES + MISSING));
    const row3 = i32x4.sub(v128.load(columns, MISSING), i32x4.add(i32x4.add(row1, row2), both));
    v128.store(toRows, i32x4.sub(v128.load(rows), v128.and(ofColumn, row1)));
    v128.store(toRows, i32x4.sub(v128.load(rows, 16), v128.and(ofColumn, row2)), 16);
    v128.store(toRows, i32x4.sub(v128.load(rows, 32), v128.and(ofColumn, row3)), 32);
    columns += COLUMNS_BYTES;
    toColumns += COLUMNS_BYTES;
    rows += ROWS_BYTES;
    toRows += ROWS_BYTES;
  }
}
