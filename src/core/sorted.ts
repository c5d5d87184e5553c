/** The number of items below a value, in an ascending list. */
export function countBelow(items: ArrayLike<number>, value: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (items[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
