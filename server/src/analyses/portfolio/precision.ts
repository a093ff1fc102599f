import { counted, formatCount } from '../../base/format';
import { samplingErrors } from '../../inference/portfolio/errors';
import { precisionEntries } from '../../inference/portfolio/precision';
import { defineAnalysis } from '../analysis';
import { ERRORS, LAG, LEVEL } from '../parameters';
import { checkSeriesCount } from '../series-count';
import { fit } from './fitted';
import { DATA } from './inputs';
import { measure, weightRow } from './weight-table';
import { crowdingCautions, errorAssumption, FIELDS, MARKOWITZ_PAPER } from './wording';

const MOST_ASSETS = 100;

export const precision = defineAnalysis({
  name: 'precision',
  topic: 'portfolio',
  question: 'Which assets hedge each other, and how sure is that?',
  documentation:
    'The inverse of the covariance of the returns, per period and with n as its divisor. An ' +
    'entry is zero when two assets are unrelated once all others are hedged out. It takes at ' +
    `most ${MOST_ASSETS} assets.`,
  source: `${MARKOWITZ_PAPER}, Theorem 2.5.`,
  example: 'show precision(load("results/assets.csv")).matrix["stocks"]["credit"]',
  parameters: { data: DATA, errors: ERRORS, lag: LAG, level: LEVEL },
  returns: 'result',
  highlights: { linked: 'Pairs that are clearly linked' },
  fields: {
    matrix: 'The entries, by one name and then the other.',
    se: 'Their standard errors, likewise.',
    rows: 'Each entry once: `first`, `second`, `precision`, `se`, `lower`, `upper`, `p_value` and `partial_correlation`.',
    linked: "How many pairs differ from zero, with Bonferroni's correction.",
    errors: 'The error model used.',
    level: FIELDS.level,
    observations: FIELDS.observations,
  },
  run({ data, level, errors, lag }) {
    const { names } = data;
    checkSeriesCount('A precision matrix', names.length, 2, MOST_ASSETS);
    const { sample, span, cautions } = fit(data);
    const entries = precisionEntries(sample);
    const gradients = entries.map(({ gradient }) => gradient);
    const sampling = samplingErrors(sample, gradients, { errors, lag }, span.whitening);
    const rows = entries.map((entry, index) => {
      const [first, second] = [names[entry.row], names[entry.column]];
      const subject = `the entry for ${first} and ${second}`;
      const { se, lower, upper, p_value } = weightRow(
        subject,
        measure(sampling, index, entry, subject),
        level,
      );
      const partial_correlation = entry.partialCorrelation;
      return {
        first,
        second,
        precision: entry.value,
        se,
        lower,
        upper,
        p_value,
        partial_correlation,
      };
    });
    const byPair = (field: 'precision' | 'se') =>
      Object.fromEntries(
        names.map((name) => [
          name,
          Object.fromEntries(
            rows
              .filter(({ first, second }) => first === name || second === name)
              .map((row) => [row.first === name ? row.second : row.first, row[field]]),
          ),
        ]),
      );
    const pairs = rows.filter(({ first, second }) => first !== second);
    const linked = pairs.filter(({ p_value }) => p_value * pairs.length < 1 - level).length;
    return {
      conclusion: `Of ${counted(pairs.length, 'pair')} of assets, ${formatCount(linked)} ${linked === 1 ? 'is' : 'are'} clearly linked once the others are hedged out.`,
      matrix: byPair('precision'),
      se: byPair('se'),
      rows,
      linked,
      errors,
      level,
      observations: sample.observations,
      method: `Delta method with ${sampling.description}`,
      assumptions: [errorAssumption(errors)],
      cautions: [
        ...cautions,
        ...sampling.cautions,
        ...crowdingCautions(
          sample.observations,
          names.length,
          'the entries are too large on average',
        ),
      ],
    };
  },
});
