import { NUMBER } from '../core/number-syntax.js';
import type { Person } from './people.js';

const MISSING_CODE = -9;

/** Column 6 as it is written. NaN for a non-number. */
export function statusNumbers(people: readonly Person[]): Float64Array {
  return Float64Array.from(people, ({ status }) => (NUMBER.test(status) ? Number(status) : NaN));
}

export function withoutCode(values: Float64Array, code: number = MISSING_CODE): Float64Array {
  return values.map((value) => (value === code || !Number.isFinite(value) ? NaN : value));
}

export function isStatusCode(value: number): boolean {
  return Number.isNaN(value) || value === 0 || value === 1 || value === 2;
}

/** Whether these values are a status in which 2 is affected and 0 is missing. */
export function isCodedFromOne(values: Float64Array): boolean {
  return values.every(isStatusCode) && values.includes(2);
}
