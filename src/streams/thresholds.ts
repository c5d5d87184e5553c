import { checkRange } from '../core/checks.js';
import { UsageError } from '../core/errors.js';
import type { Thresholds } from './results.js';

export const THRESHOLD_NAMES = ['train', 'test', 'vc', 'p'] as const;

export function checkThresholds(thresholds: Thresholds, permutations: number): void {
  for (const name of THRESHOLD_NAMES) checkRange(`--${name}`, thresholds[name], 0, 1);
  if (thresholds.p !== undefined && permutations === 0) {
    throw new UsageError('--p needs p values, which come from permutations: search with --perm, such as --perm 1000');
  }
}
