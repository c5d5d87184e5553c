import { grouped } from '../../core/wording.js';
import { type Markup, markup } from '../markup.js';
import { significant } from '../numbers.js';
import type { Field } from '../sheets.js';

const fourDecimals = (value: number): string => value.toFixed(4);

function pValue(p: number): string {
  return p < 1e-4 ? p.toExponential(1) : p.toPrecision(2);
}

/** The columns that the page shows, by their names in the TSV. */
const COLUMNS: Record<string, [heading: string, format: (value: number) => string] | undefined> = {
  order: ['Order', String],
  model: ['Model', String],
  n: ['People', grouped],
  train: ['Training accuracy', fourDecimals],
  test: ['Testing accuracy', fourDecimals],
  cvc: ['Folds won', String],
  folds: ['Out of', String],
  selected_test: ["Winners' accuracy", fourDecimals],
  sign_wins: ['Sign test wins', String],
  sign_p: ['Sign test p', pValue],
  vc: ['Variance explained', fourDecimals],
  p: ['Approx. p', pValue],
  p_perm: ['Perm. p', pValue],
  p_fwer: ['Corrected p', pValue],
};

export function pageTable(
  id: string,
  columns: readonly string[],
  lines: readonly Field[][],
  sortable: boolean,
): Markup {
  const shown = columns.flatMap((name, at) => {
    const column = COLUMNS[name];
    return column ? [{ name, at, heading: column[0], format: column[1] }] : [];
  });
  const headings = shown.map(({ name, heading }) => {
    const words = markup`${heading} <code>${name}</code>`;
    return markup`<th scope="col">${sortable ? markup`<button type="button">${words}</button>` : words}</th>`;
  });
  const body = lines.map((fields) => markup`<tr>${shown.map(({ at, format }) => cell(fields[at]!, format))}</tr>\n`);
  return markup`<div class="scroll" tabindex="0"><table id="${id}">
<thead><tr>${headings}</tr></thead>
<tbody>
${body}</tbody>
</table></div>`;
}

function cell(field: Field, format: (value: number) => string): Markup {
  if (typeof field !== 'number') return markup`<td>${field.variables.map(({ name }) => name).join(', ')}</td>`;
  return markup`<td data-value="${significant(field)}">${Number.isNaN(field) ? 'NA' : format(field)}</td>`;
}
