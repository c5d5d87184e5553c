import { type ByteReader, ByteWriter } from './bytes.js';
import { type Frame, FrameReader, FrameWriter } from './container.js';
import { HELD_BYTES } from './heartbeat.js';
import type { Source } from './input.js';
import type { OrderTrailer, Results, ResultsHeader, Row, Span, Variable, Winner } from './results.js';
import { readRow, readVariable, writeRow, writeVariable } from './row-codec.js';

const FRAME = { header: 'H', padding: 'Z', variables: 'V', rows: 'R', order: 'T', winner: 'W' } as const;
const ROW_FRAME_BYTES = 2 ** 18;
/** Few enough that rows die young: the garbage collector copies whatever is alive. */
const ROWS_PER_BATCH = 512;

/** Defines each variable once, just before the first row that names it: a slice does not carry the whole map. */
class RowFramer {
  private readonly defined: (true | undefined)[] = [];
  private readonly variables = new ByteWriter();
  readonly payload = new ByteWriter();

  constructor(private readonly frames: FrameWriter) {}

  add(row: Row): void {
    for (const variable of row.variables) {
      if (this.defined[variable.index]) continue;
      this.defined[variable.index] = true;
      writeVariable(this.variables, variable);
    }
    writeRow(this.payload, row);
  }

  flush(type: string): Uint8Array {
    const definitions = this.variables.length > 0 ? [...this.frames.frame(FRAME.variables, this.variables.take())] : [];
    return Buffer.concat([...definitions, ...this.frames.frame(type, this.payload.take())]);
  }
}

/** Frames end by size alone, so the bytes do not depend on how the rows arrive. */
export async function* encodeResults(results: Results): AsyncGenerator<Uint8Array> {
  const frames = new FrameWriter();
  yield Buffer.concat([
    frames.preamble('results'),
    ...frames.json(FRAME.header, results.header),
    ...frames.frame(FRAME.padding, new Uint8Array(HELD_BYTES)),
  ]);
  const framer = new RowFramer(frames);
  for await (const rows of results.rows) {
    for (const row of rows) {
      framer.add(row);
      if (framer.payload.length >= ROW_FRAME_BYTES) yield framer.flush(FRAME.rows);
    }
  }
  if (framer.payload.length > 0) yield framer.flush(FRAME.rows);
  for (const trailer of results.trailer()) yield* encodeTrailer(framer, trailer);
  yield* frames.end();
}

function* encodeTrailer(framer: RowFramer, { order, searched, winners, maxima }: OrderTrailer): Generator<Uint8Array> {
  const { payload } = framer;
  payload.count(order);
  payload.text(String(searched));
  payload.count(maxima.length);
  for (const maximum of maxima) payload.float(maximum);
  yield framer.flush(FRAME.order);
  for (const winner of winners) {
    if (winner) {
      payload.float(winner.train);
      payload.float(winner.test);
      framer.add(winner.row);
    }
    yield framer.flush(FRAME.winner);
  }
}

export async function readResults(source: Source): Promise<Results> {
  return decodeResults(await FrameReader.open(source));
}

/** With `skipRows`, rows are verified but not decoded: the quick way to the trailer. */
export async function decodeResults(frames: FrameReader, skipRows: boolean = false): Promise<Results> {
  let header: ResultsHeader;
  try {
    frames.expectKind('results');
    header = await frames.expectJson(FRAME.header, isHeader);
    await frames.expect(FRAME.padding);
  } catch (error) {
    await frames.close();
    throw error;
  }
  const defined: (Variable | undefined)[] = [];
  const nextRow = (reader: ByteReader): Row => readRow(reader, defined);
  let trailer: OrderTrailer[] | undefined;

  async function nextFrame(): Promise<Frame | undefined> {
    let frame = await frames.next();
    for (; frame?.type === FRAME.variables; frame = await frames.next()) {
      for (const variable of frames.decode(frame.payload, readVariable)) defined[variable.index] = variable;
    }
    return frame;
  }

  async function nextWinner(): Promise<Winner | undefined> {
    const frame = await nextFrame();
    if (frame?.type !== FRAME.winner) throw frames.corrupt();
    return frames.decode(frame.payload, (reader) => ({
      train: reader.float(),
      test: reader.float(),
      row: readRow(reader, defined),
    }))[0];
  }

  async function orderTrailer(frame: Frame | undefined, order: number): Promise<OrderTrailer> {
    if (frame?.type !== FRAME.order) throw frames.corrupt();
    const [found] = frames.decode(frame.payload, (reader) => ({
      order: reader.count(),
      searched: reader.text(),
      maxima: Float64Array.from(reader.list(() => reader.float())),
    }));
    const { permutations, folds } = header.settings;
    if (found?.order !== order || found.maxima.length !== permutations || !/^\d+$/.test(found.searched)) {
      throw frames.corrupt();
    }
    const winners: (Winner | undefined)[] = [];
    while (winners.length < folds) winners.push(await nextWinner());
    return { order, searched: BigInt(found.searched), winners, maxima: found.maxima };
  }

  async function* rows(): AsyncGenerator<Row[]> {
    try {
      let frame = await nextFrame();
      for (; frame?.type === FRAME.rows; frame = await nextFrame()) {
        if (!skipRows) yield* frames.decodeBatches(frame.payload, nextRow, ROWS_PER_BATCH);
      }
      const orders: OrderTrailer[] = [];
      for (const order of header.settings.orders) {
        orders.push(await orderTrailer(frame, order));
        frame = await nextFrame();
      }
      if (frame) throw frames.corrupt();
      trailer = orders;
    } finally {
      await frames.close();
    }
  }

  return {
    header,
    rows: rows(),
    trailer(): OrderTrailer[] {
      if (!trailer) throw new Error('the trailer of a results stream follows its rows: read them first');
      return trailer;
    },
  };
}

function isHeader({ history, fingerprint, settings, study, models, coverage }: Partial<ResultsHeader>): boolean {
  return (
    [history, settings?.orders, models, coverage].every(Array.isArray) &&
    [fingerprint, study, settings?.thresholds].every((part) => part instanceof Object) &&
    coverage!.length > 0 &&
    coverage!.every(isSpan)
  );
}

function isSpan({ first, last, of }: Span): boolean {
  return [first, last, of].every(Number.isInteger) && first >= 1 && first <= last && last <= of;
}
