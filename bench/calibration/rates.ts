import { Dataset } from '../../server/src/analyses/values';
import { formatCount } from '../../server/src/base/format';
import { median } from '../../server/src/numeric/vectors';
import { fastRandom, type Sweep } from './markets';
import { formatShare, markdownTable } from './study';

type Outcomes = readonly (boolean | number)[];

/** How often each outcome came about in one simulated case. */
export interface CaseRates {
  readonly label: string;
  readonly rates: readonly number[];
}

/** The mean of each outcome over the samples. */
export function sharesOf(samples: readonly Outcomes[]): number[] {
  return samples[0].map(
    (_, k) => samples.reduce((sum, sample) => sum + Number(sample[k]), 0) / samples.length,
  );
}

export function ratesOver(samples: number, observe: (seed: number) => Outcomes): number[] {
  return sharesOf(Array.from({ length: samples }, (_, sample) => observe(sample + 1)));
}

export type RateCase = readonly [label: string, rows: number, trials: number, sweep: Sweep];

/** For each case, the mean of each outcome of `observe` over seeded samples. */
export function ratesByCase(
  cases: readonly RateCase[],
  samples: number,
  observe: (data: Dataset, seed: number) => Outcomes,
): CaseRates[] {
  return cases.map(([label, rows, trials, sweep], stream) => {
    const random = fastRandom(1, stream);
    const rates = ratesOver(samples, (seed) => {
      const series = sweep(random, rows, trials).map((values, j) => ({ name: `s${j}`, values }));
      return observe(new Dataset({ series }), seed);
    });
    return { label: caseLabel(label, rows), rates };
  });
}

export function caseLabel(returns: string, rows: number): string {
  return `${returns} (${formatCount(rows)})`;
}

/** The names of some outcomes, and their rates in each case. */
export type Measured = readonly [outcomes: readonly string[], cases: readonly CaseRates[]];

/** Shows on the console what the page only sums up. */
export function printCases([outcomes, cases]: Measured): void {
  const rows = cases.map(({ label, rates }) => [label, ...rates.map(formatShare)]);
  console.log(`${markdownTable(['', ...outcomes], rows)}\n`);
}

function worstOf(cases: readonly CaseRates[], outcome: number): CaseRates {
  return cases.reduce((a, b) => (b.rates[outcome] > a.rates[outcome] ? b : a));
}

function summaryOf([outcomes, cases]: Measured, k: number): string[] {
  const { label, rates } = worstOf(cases, k);
  const usual = median(cases.map((each) => each.rates[k]));
  return [
    outcomes[k],
    formatShare(usual),
    formatShare(rates[k]) + (rates[k] > 0 ? `, ${label}` : ''),
  ];
}

/** A row for each outcome, with its median and highest rate. */
export function summaryTable(...groups: readonly Measured[]): string {
  groups.forEach(printCases);
  const rows = groups.flatMap((group) => group[0].map((_, k) => summaryOf(group, k)));
  return markdownTable(['Of', 'Median', 'Worst'], rows, 3);
}

/** A row for each function. Its default is the first outcome, and the rest show only their highest rate. */
export function functionTable(...groups: readonly Measured[]): string {
  groups.forEach(printCases);
  const rows = groups.map((group) => {
    const [outcomes, cases] = group;
    const highest = outcomes.map((name, k) => `${name} ${formatShare(worstOf(cases, k).rates[k])}`);
    return [...summaryOf(group, 0), highest.slice(1).join(', ')];
  });
  return markdownTable(['Default', 'Median', 'Worst', 'Others, at worst'], rows, 4);
}

/** Some outcomes of the cases, by their places. */
export function pickOutcomes(cases: readonly CaseRates[], ...places: number[]): CaseRates[] {
  return cases.map(({ label, rates }) => ({ label, rates: places.map((place) => rates[place]) }));
}
