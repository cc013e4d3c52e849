/**
 * The residuals in at-the-money caps' flat vols under a Hull-White factor, to first order, with their sensitivities to its two
 * parameters. They are those of `hjmModel`, arranged for a calibration that asks for them many times.
 */
import { yearsBetween, type Day } from '../dates/day';
import { CapletBatch } from '../formulas/batch';
import { blackFormula } from '../formulas/black';
import { decayed, exponentialFactor, exposure, unitVariance, type Span } from '../formulas/gaussian-factor';
import type { Observation } from '../indices/observation';
import type { Target } from './calibration-targets';

/**
 * A rate's variance is own² × decayed(2a, ahead) + inner, where `ahead` is the time until it starts to fade. The other two
 * depend on its span as seen from then, and most of a cap's rates have one of a few such shapes.
 */
interface DistinctRates {
  shapes: Span[];
  /** Per distinct rate. */
  shape: number[];
  ahead: number[];
  /** Per target: each row's rate, and how many rates and shapes it and the targets before it use. */
  ofRows: number[][];
  rateCounts: number[];
  shapeCounts: number[];
}

function distinctRates(targets: readonly Target[], today: Day): DistinctRates {
  const found: DistinctRates = { shapes: [], shape: [], ahead: [], ofRows: [], rateCounts: [], shapeCounts: [] };
  const rates = new Map<Observation, number>();
  const shapes = new Map<number, number>();
  function add({ from, to, lastFixing }: Observation): number {
    const start = Math.max(today, Math.min(from, lastFixing));
    const key = ((to - start) * 1024 + (from - start + 512)) * 1024 + (lastFixing - start + 512);
    if (!shapes.has(key)) {
      shapes.set(key, shapes.size);
      const [fromStart, toStart, fixed] = [from, to, lastFixing].map((day) => yearsBetween(start, day));
      found.shapes.push({ from: fromStart, to: toStart, fixed });
    }
    found.shape.push(shapes.get(key) ?? 0);
    return found.ahead.push(yearsBetween(today, start)) - 1;
  }
  for (const { cap } of targets) {
    found.ofRows.push(
      cap.batch.periods.map(({ rate }) => {
        const position = rates.get(rate) ?? add(rate);
        rates.set(rate, position);
        return position;
      }),
    );
    found.rateCounts.push(rates.size);
    found.shapeCounts.push(shapes.size);
  }
  return found;
}

export interface VolResiduals {
  residuals: number[];
  dVol: number[];
  /** Found only when it is asked for. */
  dMeanReversion: () => number[];
}

const REVERSION_STEP = 1e-6;

/** The result gives the residuals of the first `count` targets. */
export function volResidualsOf(
  targets: readonly Target[],
  today: Day,
): (count: number, vol: number, meanReversion: number) => VolResiduals {
  const rates = distinctRates(targets, today);
  const batches = new Array<CapletBatch | undefined>(targets.length);

  function batchOf(n: number): CapletBatch {
    const { batch: quoted, atmStrike } = targets[n].cap;
    const batch = quoted.copy();
    batch.strike.fill(atmStrike);
    quoted.periods.forEach(({ rate }, row) => (batch.shift[row] = 1 / rate.tau));
    return batch;
  }

  function rootVariances(count: number, a: number): number[] {
    const factor = exponentialFactor(1, a);
    const shapes = rates.shapes.slice(0, rates.shapeCounts[count - 1]);
    const own = shapes.map((span) => exposure(factor, { from: span.from, to: span.to, fixed: 1 }, 0));
    const inner = shapes.map((span) => unitVariance(factor, span));
    const roots: number[] = [];
    for (let n = 0; n < rates.rateCounts[count - 1]; n++) {
      const shape = rates.shape[n];
      roots.push(Math.sqrt(own[shape] * own[shape] * decayed(2 * a, rates.ahead[n]) + inner[shape]));
    }
    return roots;
  }

  return (count, vol, meanReversion) => {
    const roots = rootVariances(count, meanReversion);
    const residuals: number[] = [];
    const dVol: number[] = [];
    const vegas: number[] = [];
    for (let n = 0; n < count; n++) {
      const batch = (batches[n] ??= batchOf(n));
      const ofRows = rates.ofRows[n];
      const { timeValue, vega } = targets[n];
      for (let row = 0; row < batch.count; row++) {
        batch.rootTime[row] = roots[ofRows[row]];
        batch.vol[row] = vol;
      }
      blackFormula(batch);
      residuals.push((batch.total(batch.timeValue) - timeValue) / vega);
      dVol.push(batch.total(batch.vega) / vega);
      for (let row = 0; row < batch.count; row++)
        vegas.push((batch.amount[row] * batch.discount[row] * batch.vega[row]) / vega);
    }
    function dMeanReversion(): number[] {
      const up = rootVariances(count, meanReversion + REVERSION_STEP);
      const down = rootVariances(count, meanReversion - REVERSION_STEP);
      let next = 0;
      return residuals.map((_, n) => {
        let total = 0;
        for (const rate of rates.ofRows[n]) {
          const vega = vegas[next++];
          if (vega !== 0) total += (vega * (up[rate] - down[rate])) / roots[rate];
        }
        return (vol * total) / (2 * REVERSION_STEP);
      });
    }
    return { residuals, dVol, dMeanReversion };
  };
}
