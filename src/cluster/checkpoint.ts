import { isDeepStrictEqual } from 'node:util';
import { DataError, explainFailure } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { joinVersions } from '../core/version.js';
import { emptyTally, type Tally } from '../search/tally.js';
import type { PackedRows } from '../streams/packed-rows.js';
import { describeSpans } from '../streams/ranking.js';
import type { ResultsHeader } from '../streams/results.js';
import {
  appendRows,
  damaged,
  isForeignRows,
  readRows,
  readState,
  rowsAreWhole,
  type RowsExtent,
  rowsPath,
  syncRows,
  writeState,
} from './checkpoint-files.js';
import { searchDifference } from './same-search.js';

interface State {
  header: ResultsHeader;
  /** One for each order. */
  tallies: Tally[];
  rows: RowsExtent;
}

const SECONDS_BETWEEN_SAVES = 60;

/** The saved state, if there is one. Refuses one that is damaged, or from another search than `expected`. */
function checkCheckpoint(path: string, expected: ResultsHeader): State | undefined {
  const state = readState(path) as State | undefined;
  if (!state && isForeignRows(path)) {
    throw new DataError(`the checkpoint would replace ${rowsPath(path)}; move that, or give --checkpoint another name`);
  }
  if (!state) return undefined;
  const { header, rows } = state;
  const otherSlice = isDeepStrictEqual(header.coverage, expected.coverage)
    ? undefined
    : `is of ${describeSpans(header.coverage)}, not ${describeSpans(expected.coverage)}`;
  const difference = searchDifference(header, expected, 'this search') ?? otherSlice;
  if (difference) {
    throw new DataError(`the checkpoint ${path} ${difference}; repeat the command that made it, or delete it`);
  }
  if (!rowsAreWhole(path, rows)) throw damaged(path, `needs its rows, but ${rowsPath(path)} is missing or damaged`);
  return state;
}

/** Keeps a search's tallies and rows on disk, from where the same search can continue. */
export class Checkpoint {
  private readonly state: State;
  private unsaved = false;
  /** The tallies have gone ahead of the rows on disk, so no later state may be saved. */
  private lostRows = false;
  private warned = false;

  /** Saves at once, so that a path that cannot be written fails before the work starts. */
  constructor(
    readonly path: string,
    header: ResultsHeader,
    private readonly log: Log,
  ) {
    const saved = checkCheckpoint(path, header);
    this.state = {
      header: { ...header, gmdrVersion: joinVersions([header.gmdrVersion, (saved?.header ?? header).gmdrVersion]) },
      tallies: saved?.tallies ?? header.settings.orders.map(() => emptyTally(header)),
      rows: saved?.rows ?? { bytes: 0, checksum: 0 },
    };
    try {
      writeState(path, this.state);
    } catch (error) {
      throw explainFailure(error, `write the checkpoint ${path}`);
    }
  }

  get header(): ResultsHeader {
    return this.state.header;
  }

  /** The search adds to these themselves, and calls `record` each time. */
  get tallies(): Tally[] {
    return this.state.tallies;
  }

  savedRows(): Iterable<PackedRows> {
    return readRows(this.path, this.state.rows);
  }

  record(rows: PackedRows): void {
    this.unsaved = true;
    if (rows.ends.length === 0 || this.lostRows) return;
    this.lostRows = !this.attempt(() => (this.state.rows = appendRows(this.path, this.state.rows, rows)));
  }

  /** Whether the file now holds all that has been recorded. */
  save(): boolean {
    if (this.unsaved && !this.lostRows) {
      this.unsaved = !this.attempt(() => {
        if (this.state.rows.bytes > 0) syncRows(this.path);
        writeState(this.path, this.state);
      });
    }
    return !this.unsaved;
  }

  /** Saves every minute and as the process exits, until the returned function is called, which saves once more. */
  keepSaving(): () => void {
    const save = (): void => void this.save();
    const timer = setInterval(save, 1000 * (Number(process.env.GMDR_CHECKPOINT_SECONDS) || SECONDS_BETWEEN_SAVES));
    timer.unref();
    process.on('exit', save);
    return () => {
      clearInterval(timer);
      process.off('exit', save);
      save();
    };
  }

  /** A search that may yet finish is not given up for its checkpoint, whose last state stays good. */
  private attempt(write: () => unknown): boolean {
    try {
      write();
      return true;
    } catch (error) {
      const { message } = explainFailure(error, `update the checkpoint ${this.path}`);
      if (!this.warned) this.log.warn(`${message}. The search goes on`);
      this.warned = true;
      return false;
    }
  }
}
