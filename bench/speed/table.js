// A section yields rows: { work, measured, result, checks }, of which only `work` is needed.
import { byteSize, grouped } from '../../dist/core/wording.js';

export const TABLE_HEAD = '| Work | Time | Runs | Memory | Result | Target | Met |\n|---|--:|--:|--:|---|---|---|';

export function figure(value) {
  return value >= 1000 ? grouped(Math.round(value)) : String(Number(value.toPrecision(3)));
}

export function snpCount(snps) {
  return `${grouped(snps)} SNPs`;
}

/** A check of a figure against its target. NaN is a figure that could not be measured. */
export function atMost(value, most, unit) {
  return { value, unit, target: `≤ ${figure(most)}${unit}`, met: value <= most };
}

export function atLeast(value, least, unit) {
  return { value, unit, target: `≥ ${figure(least)}${unit}`, met: value >= least };
}

export function megabytesAtMost({ bytes }, most) {
  return atMost(bytes / 1e6, most, ' MB');
}

export function tableLine({ work, measured, result, checks = [] }) {
  const known = checks.filter(({ value }) => !Number.isNaN(value));
  const verdict = known.some(({ met }) => !met) ? '**no**' : known.length < checks.length ? 'unknown' : 'yes';
  const cells = [
    work.replaceAll('|', '\\|'),
    measured ? `${measured.seconds.toFixed(2)} s` : '',
    measured ? (measured.runs ?? 1) : '',
    measured?.bytes ? byteSize(measured.bytes) : '',
    [...known.map(({ value, unit }) => figure(value) + unit), result].filter(Boolean).join(', '),
    checks.map(({ target }) => target).join(', '),
    checks.length > 0 ? verdict : '',
  ];
  return `| ${cells.join(' | ')} |`;
}
