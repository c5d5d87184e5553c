import { DataError } from '../core/errors.js';
import { shellWord } from '../core/wording.js';
import { type Row, TOP_ROWS_WITH_CELLS } from '../streams/results.js';
import type { SettledResults } from '../streams/settled.js';
import { modelName } from './names.js';

/** The row of the model whose names these are, in any order. Each fold's winner is found even if it was not reported. */
export async function findModel(settled: SettledResults, model: string, needsCells: boolean): Promise<Row> {
  const wanted = canonical(model);
  const matches = (row: Row): boolean =>
    row.variables.every(({ name }) => model.includes(name)) && canonical(modelName(row)) === wanted;
  let found = settled.trailer.flatMap(({ winners }) => winners).find((winner) => winner && matches(winner.row))?.row;
  if (!found) {
    for await (const rows of settled.rows()) {
      if ((found = rows.find(matches))) break;
    }
  }
  const names = model.split(',').map((name) => shellWord(name.trim()));
  const remedy = `search it alone, with \`gmdr filter --snp ${names.join(' ')}\` before \`gmdr search --order ${names.length}\``;
  if (!found) {
    throw new DataError(
      `the results hold no model ${model}: check the names against \`gmdr report\`; ` +
        `if --top, a threshold or a slice left it out, ${remedy}`,
    );
  }
  if (needsCells && !found.cells) {
    throw new DataError(
      `the results hold no cell table for ${model}: only each fold's winner and the best ${TOP_ROWS_WITH_CELLS} ` +
        `under --top have one; repeat the search with --verbose, or ${remedy}`,
    );
  }
  return found;
}

function canonical(model: string): string {
  return model
    .split(',')
    .map((name) => name.trim())
    .sort()
    .join(',');
}
