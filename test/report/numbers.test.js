import { expect } from 'chai';
import fc from 'fast-check';
import { TextBuffer } from '../../dist/report/text-buffer.js';

const RUNS = { seed: 8, numRuns: 20_000 };

function written(method, value) {
  const out = new TextBuffer();
  out.byte(0x30);
  out[method](value);
  return Buffer.from(out.take()).toString().slice(1);
}

function nudged(value, steps) {
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  bits[0] += BigInt(steps);
  return new Float64Array(bits.buffer)[0];
}

const power = fc.integer({ min: -18, max: 3 });
const nearly = (texts) =>
  fc.tuple(texts, fc.integer({ min: -3, max: 3 })).map(([text, steps]) => nudged(Number(text), steps));
const VALUES = {
  'any double': fc.double(),
  'whole numbers': fc.integer({ min: -1000, max: 2e8 }),
  'long decimals': fc.tuple(fc.integer({ min: 1, max: 2e9 }), power).map(([digits, at]) => (digits / 7) * 10 ** at),
  'short decimals': nearly(fc.tuple(fc.integer({ min: 1, max: 9999 }), power).map(([digits, at]) => `${digits}e${at}`)),
  'halves in the last place': nearly(fc.tuple(fc.nat(1e8), power).map(([digits, at]) => `${digits}5e${at}`)),
  'values that round up to a power of ten': nearly(
    fc.tuple(fc.nat(999), power).map(([digits, at]) => `9999999.${digits}e${at}`),
  ),
};

describe('numbers written as bytes', () => {
  for (const [kind, values] of Object.entries(VALUES)) {
    it(`match toPrecision and toFixed on ${kind}`, () => {
      const agrees = (value) =>
        written('significant', value) === (Number.isNaN(value) ? 'NA' : String(Number(value.toPrecision(8)))) &&
        written('fourDecimals', value) === value.toFixed(4);
      fc.assert(fc.property(values, agrees), RUNS);
    });
  }

  it('survive the growth of the buffer', () => {
    const out = new TextBuffer();
    for (let count = 0; count < 5000; count++) {
      out.significant(1 / 3);
      out.text('é');
    }
    expect(Buffer.from(out.take()).toString()).to.equal('0.33333333é'.repeat(5000));
  });
});
