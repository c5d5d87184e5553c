// Math.exp and Math.log may differ in the last bit between engines; these are plain arithmetic, the same everywhere.
import exp from '@stdlib/math-base-special-exp';
import ln from '@stdlib/math-base-special-ln';

export { exp, ln };

export function logistic(value: number): number {
  return 1 / (1 + exp(-value));
}

/** ln(1 + eˣ), which cannot overflow. */
export function softPlus(value: number): number {
  return Math.max(value, 0) + ln(1 + exp(-Math.abs(value)));
}
