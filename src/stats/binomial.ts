/** P(Binomial(trials, ½) ≥ least), for up to 1,022 trials: past that 2⁻ⁿ underflows. */
export function fairCoinUpperTail(least: number, trials: number): number {
  let term = 2 ** -trials;
  let tail = 0;
  for (let heads = trials; heads >= least; heads--) {
    tail += term;
    term = (term * heads) / (trials - heads + 1);
  }
  return Math.min(1, tail);
}
