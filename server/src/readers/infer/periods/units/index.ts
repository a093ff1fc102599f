import { InputError } from '../../../../base/errors';
import { type Kind, KINDS } from '../../../backtest';
import { listFields } from '../../field';
import { mostly } from '../../tally';
import type { Plan } from '../plan';
import type { Form, Series, SeriesList } from '../series';
import { ofChanges, type Units } from './changes';
import { ofTotals } from './totals';

/** The kinds that columns of these shapes can be. Features of any shape may be loaded as "returns". */
export function kindsFor(fields: SeriesList): Kind[] {
  const live = fields.filter(({ shape }) => shape !== 'constant');
  const isAccount = (field: Series) => field.holds('equity', 'price') || field.startsRound;
  if (mostly(live, (field) => !field.isFew && field.isWalk))
    return live.every(isAccount) ? ['equity'] : ['equity', 'returns'];
  const areReturns = mostly(live, ({ shape, form }) => shape === 'returns' && form === 'changes');
  return KINDS.filter((kind) => kind !== 'equity' || !areReturns);
}

/** Throws an `InputError` for a `setting` that the numbers contradict. */
export function unitsOf(plan: Plan, form: Form, fields: SeriesList, setting?: Kind): Units {
  if (setting && !kindsFor(fields).includes(setting)) {
    const seen =
      setting === 'equity'
        ? 'keep changing sign, as returns do and no price or equity curve does'
        : 'move in small steps about a level, as an equity curve does and returns do not';
    const message = `"kind" is "${setting}", but the values of ${listFields(fields)} ${seen}. Change or remove "kind".`;
    throw new InputError(message, 'kind');
  }
  const periodsPerYear = plan.survey.options.periods_per_year ?? plan.frequency.periodsPerYear;
  if (form === 'totals') return ofTotals(fields, periodsPerYear, setting);
  const kind = form === 'levels' ? 'equity' : setting;
  if (!kind) return ofChanges(fields, periodsPerYear, plan.survey);
  // A percent sign has divided its number by 100 already.
  const isDivided = (field: Series) => kind === 'percent' && field.hasPercentSigns;
  return { kind, of: (field) => ({ kind: isDivided(field) ? 'returns' : kind }) };
}
