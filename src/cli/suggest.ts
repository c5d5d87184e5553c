/** "did you mean …?" when one of the known words is a slip away from the typed one. */
export async function didYouMean(typed: string, known: readonly string[]): Promise<string | undefined> {
  const { closest, distance } = await import('fastest-levenshtein');
  const nearest = closest(typed, known);
  return distance(typed, nearest) <= Math.max(2, typed.length / 3) ? `did you mean ${nearest}?` : undefined;
}
