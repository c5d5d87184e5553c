/** Eight significant digits, without trailing zeros; NA for no value. */
export function significant(value: number): string {
  return Number.isNaN(value) ? 'NA' : String(Number(value.toPrecision(8)));
}
