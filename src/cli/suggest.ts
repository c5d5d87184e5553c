/** "did you mean …?" when one of the known words starts with the typed one, or is a slip away from it. */
export async function didYouMean(typed: string, known: readonly string[]): Promise<string | undefined> {
  const { closest, distance } = await import('fastest-levenshtein');
  const letters = typed.replace(/^-+/, '').length;
  const longer = letters > 2 ? known.find((word) => word.startsWith(typed)) : undefined;
  const nearest = longer ?? closest(typed, known);
  const slips = Math.min(letters / 2, Math.max(2, letters / 3));
  return longer !== undefined || distance(typed, nearest) <= slips ? `did you mean ${nearest}?` : undefined;
}
