import type { Log } from '../core/log.js';
import { counted, grouped } from '../core/wording.js';
import { cautions } from '../report/cautions.js';
import { cellsSheet, whyNoCases } from '../report/cells.js';
import { dominanceNotes } from '../report/dominance.js';
import { bestModel, findModel } from '../report/find-model.js';
import { Findings } from '../report/findings.js';
import { intReport } from '../report/int.js';
import { olderSlices, overstatements } from '../report/interaction-cautions.js';
import { jsonReport } from '../report/json.js';
import { series } from '../report/names.js';
import { checkAgainstSearch, checkChoices, type ReportOptions } from '../report/options.js';
import { maximaSheet, rowColumns, summarySheet } from '../report/sheets.js';
import type { Standings } from '../report/standings.js';
import { rowsTable, sheetTable, summaryTable, tableColumns } from '../report/terminal.js';
import { rowsTsv, sheetTsv } from '../report/tsv.js';
import { warnings } from '../report/warnings.js';
import { optionsAsFlags } from '../streams/history.js';
import type { Source } from '../streams/input.js';
import type { Row } from '../streams/results.js';
import { type SettledResults, settleSource } from '../streams/settled.js';
import { THRESHOLD_NAMES } from '../streams/thresholds.js';

/** `width` is that of the terminal, when one shows the report. */
type Options = ReportOptions & { width?: number };
type Text = AsyncIterable<string | Uint8Array>;

/** Leaves the results open, so that one search can give several reports. */
export async function* report(settled: SettledResults, options: Options, log: Log): Text {
  checkChoices(options);
  checkAgainstSearch(options, settled.header);
  const { format = 'tsv' } = options;
  const findings = new Findings(settled, options, await chosenModel(settled, options));
  warnOfIdleThresholds(findings, options, log);
  if (listsRows(options)) {
    await warnOfCutList(findings, log);
    if (options.clump !== undefined) await clumpRows(findings, options.clump, log);
  }
  const singlesOut = !isBareList(findings, options);
  if (format === 'table') {
    // A table ends with its notes, where a terminal leaves them in view.
    const notes = [...warnings(findings, singlesOut), ...(await remarks(findings, options))];
    yield* table(findings, notes, options);
    return;
  }
  for (const note of warnings(findings, singlesOut)) log.warn(note);
  if (format === 'tsv') for (const note of await remarks(findings, options)) log.info(note);
  // Only these two formats pay for loading the plotting library.
  if (format === 'html') yield await (await import('../report/html.js')).htmlReport(findings);
  else if (format === 'svg') yield await (await import('../report/svg.js')).svgReport(findings, log, options.graph);
  else yield* format === 'json' ? jsonReport(findings, options) : plainText(findings, options);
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

async function chosenModel(
  settled: SettledResults,
  { model, cells = false, format }: Options,
): Promise<Row | undefined> {
  if (model === undefined) return cells ? bestModel(settled) : undefined;
  return findModel(settled, model, cells || format === 'html' || format === 'svg');
}

function table(findings: Findings, notes: readonly string[], { summary, thresholds, cells, width }: Options): Text {
  if (summary) return summaryTable(findings, notes, width);
  if (thresholds) return sheetTable(maximaSheet(findings), notes, width);
  if (cells) return sheetTable(cellsSheet(findings.header.study, findings.chosen!), notes, width);
  return rowsTable(findings, notes, width);
}

function plainText(findings: Findings, { format, summary, thresholds, cells }: Options): Text {
  if (summary) return sheetTsv(summarySheet(findings), { headed: true });
  if (thresholds) return sheetTsv(maximaSheet(findings), { headed: false });
  if (cells) return sheetTsv(cellsSheet(findings.header.study, findings.chosen!), { headed: true });
  return format === 'int' ? intReport(findings) : rowsTsv(findings);
}

async function remarks(findings: Findings, options: Options): Promise<string[]> {
  const { header, chosen } = findings;
  const isTable = options.format === 'table';
  if (options.summary) return cautions(findings, isTable || rowColumns(findings).includes('p_interaction'));
  if (options.cells) return whyNoCases(header.study, chosen!);
  if (options.thresholds) return [];
  const columns = isTable ? tableColumns(findings) : rowColumns(findings);
  const notes = columns.includes('p_interaction') ? overstatements(findings).concat(olderSlices(findings) ?? []) : [];
  if (chosen) return notes;
  if (options.p !== undefined && options.fwer === undefined) notes.push(uncorrectedHint(findings));
  return header.settings.top === undefined ? notes : [...(await dominanceNotes(findings)), ...notes];
}

function uncorrectedHint({ permuted }: Findings): string {
  return `--p does not allow for the number of models searched; ${permuted ? '`--fwer 0.05`' : 'p_bonferroni'} does.`;
}

function listsRows({ format, summary, thresholds, cells, graph, model }: Options): boolean {
  if (format === 'html' || graph) return true;
  return !(summary || thresholds || cells || format === 'svg' || model !== undefined);
}

/** Whether nothing in the report marks a model as the best. */
function isBareList({ header }: Findings, options: Options): boolean {
  const { format = 'tsv', thresholds = false, clump } = options;
  if (format === 'json' || format === 'html' || format === 'svg' || clump !== undefined) return false;
  return thresholds || (listsRows(options) && header.settings.top === undefined);
}

/** Under --fwer a list passes for all the significant models, which it is not if the search left some out. */
async function warnOfCutList(findings: Findings, log: Log): Promise<void> {
  const [{ top, thresholds }, { fwer }] = [findings.header.settings, findings.thresholds];
  if (fwer === undefined) return;
  const limits = optionsAsFlags(thresholds).join(' ');
  if (limits !== '') log.warn(`the search's ${limits} may have left out models that pass --fwer ${fwer}`);
  if (top === undefined) return;
  const passed = new Map<Standings, number>();
  for await (const rows of findings.settled.rows()) {
    for (const row of rows) {
      const standings = findings.standingsOf(row);
      if (standings.pFwer(row) <= fwer) passed.set(standings, (passed.get(standings) ?? 0) + 1);
    }
  }
  const cut = [...passed].flatMap(([{ order, searched }, count]) => (count === top && searched > top ? order : []));
  if (cut.length === 0) return;
  log.warn(
    `every model of order ${series(cut)} that --top ${top} kept passes --fwer ${fwer}, so others may too: ` +
      'search with a larger --top',
  );
}

async function clumpRows(findings: Findings, kb: number, log: Log): Promise<void> {
  const { kept, others, placed } = await findings.clump(kb);
  if (placed || kept === 0) log.info(`--clump ${kb} kept ${grouped(kept)} of ${counted(others.length, 'model')}`);
  else log.warn('--clump has no effect here: these SNPs have no positions');
}

function warnOfIdleThresholds({ header }: Findings, options: Options, log: Log): void {
  if (!listsRows(options)) {
    for (const name of [...THRESHOLD_NAMES, 'fwer', 'clump'] as const) {
      if (options[name] !== undefined)
        log.warn(`--${name} has no effect here: it only chooses which models a list shows`);
    }
    return;
  }
  const { fwer } = options;
  const { permutations } = header.settings;
  if (fwer && fwer < 1 / (permutations + 1)) {
    log.warn(
      `no p_fwer can reach --fwer ${fwer} with ${counted(permutations, 'permutation')}: ` +
        `search with at least --perm ${Math.ceil(1 / fwer) - 1}`,
    );
  }
  for (const name of THRESHOLD_NAMES) {
    const [asked, searched] = [options[name], header.settings.thresholds[name]];
    if (asked !== undefined && searched !== undefined && (name === 'p' ? asked > searched : asked < searched)) {
      log.warn(`--${name} ${asked} cannot bring back the models that the search's --${name} ${searched} left out`);
    }
  }
}
