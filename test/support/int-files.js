// Reads the .int files of `gmdr run` and of GMDR 1.0 with the same patterns, as a user's script would.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { expect } from 'chai';

const MEASURE = String.raw`(\d+\.\d{4})`;
const PERMUTED = String.raw`NaN, NaN, NAN|\d\.\d{4}, \d\.\d{4}, \d\.\d{4}E[-+]\d{2,3}`;
const ROW = new RegExp(
  String.raw`^(\S+), (\d+), ${MEASURE}\(${MEASURE}, ${MEASURE}\), ${MEASURE}\((${PERMUTED})\), ${MEASURE};\t(.*)$`,
);
const THRESHOLD = /^threshold at significance level (0\.0[15]) = (\d\.\d+)$/;

export function readInt(path) {
  const [heading, ...lines] = readFileSync(path, 'utf8').split('\n');
  expect(lines.pop(), `the end of ${path}`).to.equal('');
  const [rows, thresholds] = [[], []];
  for (const line of lines) {
    const threshold = THRESHOLD.exec(line);
    if (threshold) {
      thresholds.push({ level: threshold[1], value: Number(threshold[2]) });
      continue;
    }
    expect(line).to.match(ROW);
    const [, model, n, vc, vx, vt, test, permuted, train, details] = ROW.exec(line);
    const measures = Object.entries({ n, vc, vx, vt, test, train }).map(([name, text]) => [name, Number(text)]);
    rows.push({ model: model.replaceAll('-', ','), ...Object.fromEntries(measures), permuted, details });
  }
  return { heading, rows, thresholds };
}

/** Starts the work for every item, a few at a time, and returns a promise for each. */
export function startEach(items, work) {
  const lanes = Array.from({ length: Math.min(4, availableParallelism()) }, () => Promise.resolve());
  return items.map((item, index) => {
    const result = lanes[index % lanes.length].then(() => work(item));
    // The test that awaits the result reports a failure.
    lanes[index % lanes.length] = result.catch(() => undefined);
    return result;
  });
}
