import type { Log } from '../core/log.js';
import { cautions, shortfalls } from '../report/cautions.js';
import { findModel } from '../report/find-model.js';
import { Findings } from '../report/findings.js';
import { intReport } from '../report/int.js';
import { jsonReport } from '../report/json.js';
import { checkAgainstSearch, checkChoices, type ReportOptions } from '../report/options.js';
import { maximaSheet, rowsSheet, summarySheet } from '../report/sheets.js';
import { alignedTable } from '../report/table.js';
import { rowsTsv, sheetTsv } from '../report/tsv.js';
import type { Source } from '../streams/input.js';
import { type SettledResults, settleSource } from '../streams/settled.js';
import { THRESHOLD_NAMES } from '../streams/thresholds.js';

/** `width` is that of the terminal, when one shows the report. */
type Options = ReportOptions & { width?: number };
type Text = AsyncIterable<string | Uint8Array>;

/** Leaves the results open, so that one search can give several reports. */
export async function* report(settled: SettledResults, options: Options, log: Log): Text {
  checkChoices(options);
  checkAgainstSearch(options, settled.header);
  const { format = 'tsv', model } = options;
  const isDrawn = format === 'html' || format === 'svg';
  const chosen = model === undefined ? undefined : await findModel(settled, model, isDrawn);
  const findings = new Findings(settled, options, chosen);
  warnOfIdleThresholds(findings, options, log);
  // A table ends with these itself, where a terminal leaves them in view.
  if (format !== 'table') for (const note of shortfalls(findings)) log.warn(note);
  if (format === 'tsv' && options.summary) for (const note of cautions(findings)) log.info(note);
  // Only these two formats pay for loading the plotting library.
  if (format === 'html') yield await (await import('../report/html.js')).htmlReport(findings);
  else if (format === 'svg') yield (await import('../report/svg.js')).svgReport(findings, log);
  else yield* render(findings, options);
}

/** Refuses options that do not suit the search as soon as its header arrives, not hours later. */
export async function* reportSource(source: Source, options: Options, log: Log): Text {
  checkChoices(options);
  const settled = await settleSource(source, (header) => checkAgainstSearch(options, header));
  try {
    yield* report(settled, options, log);
  } finally {
    await settled.close();
  }
}

function render(findings: Findings, options: Options): Text {
  const { format = 'tsv', summary, thresholds, width } = options;
  switch (format) {
    case 'json':
      return jsonReport(findings, options);
    case 'table':
      if (summary) return alignedTable(summarySheet(findings), [...shortfalls(findings), ...cautions(findings)], width);
      if (thresholds) return alignedTable(maximaSheet(findings), shortfalls(findings), width);
      return alignedTable(rowsSheet(findings), [...shortfalls(findings), ...orderHint(findings, options)], width);
    default:
      if (thresholds) return sheetTsv(maximaSheet(findings), { headed: false });
      if (summary) return sheetTsv(summarySheet(findings), { headed: true });
      return format === 'int' ? intReport(findings) : rowsTsv(findings);
  }
}

/** A terminal leaves only the last rows in view, and nothing says that they are not the best. */
function orderHint({ header }: Findings, { width, model }: Options): string[] {
  if (width === undefined || model !== undefined || header.settings.top !== undefined) return [];
  return ['These models are in search order. `gmdr search --top N` and `gmdr report --summary` give the best.'];
}

function warnOfIdleThresholds({ header }: Findings, options: Options, log: Log): void {
  const { format, summary, thresholds, model } = options;
  const listsRows = format === 'html' || !(summary || thresholds || format === 'svg' || model !== undefined);
  for (const name of THRESHOLD_NAMES) {
    const [asked, searched] = [options[name], header.settings.thresholds[name]];
    if (asked === undefined) continue;
    if (!listsRows) {
      log.warn(`--${name} has no effect here: it only chooses which models a list shows`);
    } else if (searched !== undefined && (name === 'p' ? asked > searched : asked < searched)) {
      log.warn(`--${name} ${asked} cannot bring back the models that the search's --${name} ${searched} left out`);
    }
  }
}
