import type { Reuse } from '../language';
import { formatCount, formatDate, listNames } from '../base/format';
import type { ScriptRule } from './rule';

function messageFor(tester: string, reuse: Reuse): string {
  const { names, pickedBy, observations, shared, lastSeen } = reuse;
  const [was, it] = names.length === 1 ? ['was', 'it'] : ['were', 'them'];
  const later =
    lastSeen === null
      ? 'on fresh data'
      : shared === observations
        ? 'on dates that were kept from it'
        : `on dates after ${formatDate(lastSeen)}`;
  const seen = shared === observations ? 'all' : `${formatCount(shared)} of`;
  // A ranking's own figures ignore selection too.
  const remedy =
    pickedBy.name === 'ranking' ? 'Use `best`' : `Use the figures of \`${pickedBy.name}\``;
  return (
    `This result ignores selection: ${listNames(names)} ${was} picked by \`${pickedBy.name}\` on line ${pickedBy.range.start.line + 1}, ` +
    `and \`${tester}\` treats ${it} as named in advance. ` +
    `${remedy}, or test ${later}. ` +
    `The pick saw ${seen} these ${formatCount(observations)} observations.`
  );
}

export const selectedThenTested: ScriptRule = {
  code: 'selected-then-tested',
  scope: 'script',
  severity: 'warning',
  summary: 'A series that was picked for doing well is tested again on the same dates.',
  documentation: {
    when:
      'A script picks series with a function such as `best`, and gives them to one such as ' +
      '`sharpe`, on overlapping dates. The pick is followed through variables and functions of ' +
      'data, but not to a name that you typed. Giving `best` the full number of `trials:` is ' +
      'accepted.',
    why: 'Among 100 independent trials with no skill, the best passes a 5% test 99 times in 100.',
    remedy:
      'Read `p_value` and `lower` from the call that made the pick. Or pick on early dates and ' +
      'test on later ones, with `window` or `holdout`.',
    source: 'Pav, "Conditional inference on the asset with maximum Sharpe ratio".',
  },
  check: (run) =>
    run.calls.flatMap((call) =>
      (call.reuses ?? []).map((reuse) => ({
        message: messageFor(call.name, reuse),
        range: reuse.range,
      })),
    ),
};
