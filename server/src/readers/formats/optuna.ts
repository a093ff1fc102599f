import { readTrials } from '../infer/trials/read';
import { namesResult } from '../infer/trials/columns';
import type { Ending } from '../infer/trials/selection';
import type { Survey } from '../infer/survey';
import { isWanted } from '../wanted';
import type { Name } from '../words';
import { type Format, headed } from './format';

/** The values of its TrialState, which Parquet and JSON keep in place of the names. */
const STATES: Readonly<Record<number, Ending>> = { 1: 'finished', 2: 'pruned' };

/** `trials_dataframe()`. Nothing in it says what `value` is, nor that it is about trading. */
export const optuna: Format = {
  table(given) {
    const survey = withFlatNames(given);
    const [counter, state] = [headed(survey, /^number$/), headed(survey, /^state$/)];
    // Its `value` is often renamed, so any two of its own columns will do.
    const value = headed(survey, /^values?( |$)/);
    const own = [counter, state, value].filter(Boolean);
    if (own.length < 2 || !headed(survey, /^params /)) return null;
    const names = [survey.fileName, ...survey.fields.map(({ name }) => name)];
    if (!isWanted(survey.request) && !names.some(isOfTrading)) {
      const reason =
        'Nothing shows that this Optuna study is about trading. If it is, set "sharpe_column".';
      return { status: 'declined', reason };
    }
    const isGrid = headed(survey, /^system attrs grid id$/);
    return readTrials(survey, {
      format: 'Optuna trials',
      counter,
      notes:
        value?.shape === 'empty' ? ['No trial has a value: all failed, or none has finished.'] : [],
      steering: isGrid ? undefined : 'Optuna chooses each trial after seeing the earlier ones',
      endingOf: state?.isNumeric ? (row) => STATES[state.values[row]] ?? 'crashed' : undefined,
    });
  },
};

function isOfTrading(name: Name): boolean {
  const isResult = namesResult(name) && !name.has('otherFigure', 'overall');
  return isResult || name.has('tradingRule', 'own', 'trade');
}

/** With `multi_index=True`, "params" stands on a row of its own above each parameter's name. */
function withFlatNames(survey: Survey): Survey {
  const { table } = survey;
  if (!table.columns.some(({ header }) => header.length > 1 && header[0] === 'params'))
    return survey;
  let group = '';
  const columns = table.columns.map((column) => {
    const [top, ...rest] = column.header;
    group = top || group;
    return { ...column, name: [group, ...rest].filter(Boolean).join('_') };
  });
  return survey.with({ columns });
}
