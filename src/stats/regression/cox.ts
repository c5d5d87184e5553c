import { exp, ln } from '../elementary.js';
import { addMultiple, combination, dot, weightedProducts } from '../vectors.js';
import type { Likelihood } from './newton.js';

/** A run of places in the latest-first order: censored people, then those who share one event time. */
interface Moment {
  start: number;
  firstEvent: number;
  end: number;
}

interface RiskSets {
  order: Int32Array;
  moments: Moment[];
  risks: Float64Array;
  /** By place, the risk an event is weighed against: the k-th of d tied events loses k/d of theirs. 1 when censored. */
  totals: Float64Array;
}

/** Cox's partial likelihood with Efron's rule for ties. Scores are martingale residuals. */
export function coxLikelihood(events: Float64Array, times: Float64Array, columns: Float64Array[]): Likelihood {
  const order = Int32Array.from(times.keys()).sort(
    (one, other) => times[other]! - times[one]! || events[one]! - events[other]! || one - other,
  );
  const moments: Moment[] = [];
  order.forEach((person, place) => {
    if (events[person] === 0) return;
    const last = moments.at(-1);
    if (last && times[order[last.firstEvent]!] === times[person]) last.end++;
    else moments.push({ start: last?.end ?? 0, firstEvent: place, end: place + 1 });
  });
  return {
    start: new Float64Array(columns.length),
    at(parameters) {
      const predictors = columns.length > 0 ? combination(columns, parameters) : new Float64Array(events.length);
      const sets = riskSets(order, moments, predictors.map(exp));
      const expected = expectedEvents(sets);
      const scores = events.map((event, person) => event - expected[person]!);
      return {
        logLikelihood: sets.totals.reduce((sum, total) => sum - ln(total), dot(events, predictors)),
        scores,
        gradient: Float64Array.from(columns, (column) => dot(column, scores)),
        information: () => lessRiskSetMeans(weightedProducts(columns, expected), columns, sets),
      };
    },
  };
}

function tiedShare({ firstEvent, end }: Moment, place: number): number {
  return (place - firstEvent) / (end - firstEvent);
}

function riskSets(order: Int32Array, moments: Moment[], risks: Float64Array): RiskSets {
  const totals = new Float64Array(order.length).fill(1);
  let atRisk = 0;
  for (const moment of moments) {
    const { start, firstEvent, end } = moment;
    let ofEvents = 0;
    for (let place = start; place < end; place++) atRisk += risks[order[place]!]!;
    for (let place = firstEvent; place < end; place++) ofEvents += risks[order[place]!]!;
    for (let place = firstEvent; place < end; place++) totals[place] = atRisk - tiedShare(moment, place) * ofEvents;
  }
  return { order, moments, risks, totals };
}

/** Each person's risk times the hazard accumulated up to their time. */
function expectedEvents({ order, moments, risks, totals }: RiskSets): Float64Array {
  const expected = new Float64Array(order.length);
  let hazard = 0;
  for (const moment of moments.toReversed()) {
    const { start, firstEvent, end } = moment;
    let ofEvents = hazard;
    for (let place = firstEvent; place < end; place++) {
      hazard += 1 / totals[place]!;
      ofEvents += (1 - tiedShare(moment, place)) / totals[place]!;
    }
    for (let place = start; place < end; place++) {
      expected[order[place]!] = risks[order[place]!]! * (place < firstEvent ? hazard : ofEvents);
    }
  }
  return expected;
}

/** Subtracts, for every event, the outer product of the risk-weighted mean covariates of those at risk. */
function lessRiskSetMeans(
  lower: Float64Array[],
  columns: Float64Array[],
  { order, moments, risks, totals }: RiskSets,
): Float64Array[] {
  const [atRisk, ofEvents] = [new Float64Array(columns.length), new Float64Array(columns.length)];
  for (const moment of moments) {
    const { start, firstEvent, end } = moment;
    ofEvents.fill(0);
    for (let place = start; place < end; place++) {
      const person = order[place]!;
      const sums = place < firstEvent ? atRisk : ofEvents;
      for (let column = 0; column < sums.length; column++) sums[column]! += risks[person]! * columns[column]![person]!;
    }
    addMultiple(atRisk, 1, ofEvents);
    // An event's mean is (atRisk − share × ofEvents) / total: expanding the square lets tied events share one pass.
    let [plain, mixed, tied] = [0, 0, 0];
    for (let place = firstEvent; place < end; place++) {
      const share = tiedShare(moment, place);
      const weight = 1 / (totals[place]! * totals[place]!);
      plain += weight;
      mixed += weight * share;
      tied += weight * share * share;
    }
    for (let row = 0; row < lower.length; row++) {
      const cells = lower[row]!;
      const byRisk = plain * atRisk[row]! - mixed * ofEvents[row]!;
      const byEvents = tied * ofEvents[row]! - mixed * atRisk[row]!;
      for (let column = 0; column <= row; column++)
        cells[column]! -= byRisk * atRisk[column]! + byEvents * ofEvents[column]!;
    }
  }
  return lower;
}
