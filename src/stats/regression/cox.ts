import { exp, ln } from '../elementary.js';
import { addMultiple, combination, dot, weightedProducts } from '../vectors.js';
import type { Evaluation, Likelihood } from './newton.js';

/** The people who share one time. */
interface Moment {
  events: number[];
  censored: number[];
}

/** Sums over a moment's d events. For the k-th, Efron's rule takes the share f = k/d of their risk off the total D. */
interface EfronSums {
  /** Σ 1/D for those who outlast the moment, Σ (1 − f)/D for its events. */
  hazard: number;
  ownHazard: number;
  /** Σ 1/D², Σ f/D² and Σ f²/D². */
  squares: [number, number, number];
  logs: number;
}

/** Cox's partial likelihood with Efron's rule for ties. Scores are martingale residuals. */
export function coxLikelihood(events: Float64Array, times: Float64Array, columns: Float64Array[]): Likelihood {
  const moments = latestFirst(events, times);
  return {
    start: new Float64Array(columns.length),
    at(parameters): Evaluation {
      const predictors = columns.length > 0 ? combination(columns, parameters) : new Float64Array(events.length);
      const risks = predictors.map(exp);
      const riskOf = (people: number[]): number => people.reduce((sum, person) => sum + risks[person]!, 0);
      let atRisk = 0;
      const sums = moments.map((moment) => {
        const eventRisk = riskOf(moment.events);
        atRisk += eventRisk + riskOf(moment.censored);
        return efronSums(moment.events.length, eventRisk, atRisk);
      });

      const expected = new Float64Array(events.length);
      let logLikelihood = dot(events, predictors);
      for (let index = moments.length - 1, cumulative = 0; index >= 0; index--) {
        const { hazard, ownHazard, logs } = sums[index]!;
        for (const person of moments[index]!.events) expected[person] = risks[person]! * (cumulative + ownHazard);
        cumulative += hazard;
        for (const person of moments[index]!.censored) expected[person] = risks[person]! * cumulative;
        logLikelihood -= logs;
      }
      const scores = events.map((event, person) => event - expected[person]!);
      return {
        logLikelihood,
        scores,
        gradient: Float64Array.from(columns, (column) => dot(column, scores)),
        information: () => lessRiskSetMeans(weightedProducts(columns, expected), columns, risks, moments, sums),
      };
    },
  };
}

function latestFirst(events: Float64Array, times: Float64Array): Moment[] {
  const moments: Moment[] = [];
  let time = NaN;
  for (const person of Array.from(times.keys()).sort((first, second) => times[second]! - times[first]!)) {
    if (times[person] !== time) moments.push({ events: [], censored: [] });
    time = times[person]!;
    moments.at(-1)![events[person] === 1 ? 'events' : 'censored'].push(person);
  }
  return moments;
}

function efronSums(events: number, eventRisk: number, atRisk: number): EfronSums {
  const sums: EfronSums = { hazard: 0, ownHazard: 0, squares: [0, 0, 0], logs: 0 };
  for (let event = 0; event < events; event++) {
    const share = event / events;
    const total = atRisk - share * eventRisk;
    sums.hazard += 1 / total;
    sums.ownHazard += (1 - share) / total;
    sums.squares[0] += 1 / (total * total);
    sums.squares[1] += share / (total * total);
    sums.squares[2] += (share * share) / (total * total);
    sums.logs += ln(total);
  }
  return sums;
}

/** Subtracts, for every event, the outer product of the risk-weighted mean covariates of those at risk. */
function lessRiskSetMeans(
  lower: Float64Array[],
  columns: Float64Array[],
  risks: Float64Array,
  moments: Moment[],
  sums: EfronSums[],
): Float64Array[] {
  const [atRisk, ofEvents] = [new Float64Array(columns.length), new Float64Array(columns.length)];
  const add = (target: Float64Array, people: number[]): void => {
    for (const person of people) {
      for (let column = 0; column < columns.length; column++) {
        target[column]! += risks[person]! * columns[column]![person]!;
      }
    }
  };
  moments.forEach(({ events, censored }, index) => {
    add(atRisk, censored);
    if (events.length === 0) return;
    add(ofEvents.fill(0), events);
    addMultiple(atRisk, 1, ofEvents);
    const [plain, mixed, tied] = sums[index]!.squares;
    lower.forEach((cells, row) => {
      const byRisk = plain * atRisk[row]! - mixed * ofEvents[row]!;
      const byEvents = tied * ofEvents[row]! - mixed * atRisk[row]!;
      for (let column = 0; column <= row; column++) {
        cells[column]! -= byRisk * atRisk[column]! + byEvents * ofEvents[column]!;
      }
    });
  });
  return lower;
}
