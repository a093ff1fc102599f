import { describeSpan, NOTES } from '../analyses/wording';
import type { CallRecord } from '../language/run';
import { counted, formatFixed } from '../base/format';
import type { Finding, ScriptRule } from './rule';

const FITTERS = new Set(['optimal', 'markowitz']);
const LEAST_SURVIVING_SHARE = 0.5;
const LEAST_YEARS_FOR_EACH_ASSET = 1;

/** Five years of trading days can fall a few short of 5 × 252. */
const CALENDAR_SLACK = 0.99;

/** The fields that `optimal` and `markowitz` share. */
type Fitted = {
  readonly sharpe: number;
  readonly expected: number;
  readonly assets: number;
  readonly observations: number;
  readonly periods_per_year: number | null;
};

function findingsFor({ result, range }: CallRecord): Finding[] {
  const { sharpe, expected, assets, observations, periods_per_year: perYear } = result as Fitted;
  const isNoisy = sharpe > 0 && expected < LEAST_SURVIVING_SHARE * sharpe;
  const isShort =
    perYear !== null &&
    observations / perYear < CALENDAR_SLACK * LEAST_YEARS_FOR_EACH_ASSET * assets;
  if (!isNoisy && !isShort) return [];

  const conclusion = isNoisy
    ? `Most of this portfolio's Sharpe ratio may be noise${isShort ? ', and it has under a year of data for each asset' : ''}.`
    : 'This portfolio has under a year of data for each asset, so its weights may be largely noise.';
  const figures = `Expect about ${formatFixed(expected)}${perYear === null ? ' per period' : ''} out of sample, against ${formatFixed(sharpe)} in sample (${counted(assets, 'asset')}, ${describeSpan(observations, perYear)}).`;
  return [{ message: conclusion, figures, range }];
}

export const portfolioOverfit: ScriptRule = {
  code: 'portfolio-overfit',
  scope: 'script',
  severity: 'warning',
  summary: 'An optimised portfolio owes much of its Sharpe ratio to fitting noise.',
  documentation: {
    when:
      '`optimal` or `markowitz` expects under half of the in-sample Sharpe ratio to survive, ' +
      'or has under a year of data for each asset or basket.',
    why:
      'On pure noise an optimiser finds a Sharpe ratio of about √(assets / years): 1 for ten ' +
      'assets over ten years. More frequent data does not help.',
    remedy:
      'Plan with `expected`, not `sharpe`. Use a longer history or fewer assets, or group them ' +
      'into baskets with `within`. Choose before looking at the results.',
    source: NOTES,
  },
  check: (run) => run.calls.filter(({ name }) => FITTERS.has(name)).flatMap(findingsFor),
};
