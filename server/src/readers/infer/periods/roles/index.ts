import type { Survey } from '../../survey';
import type { SeriesList } from '../series';
import { companions, forecasts, rates, rowLabels } from './companions';
import {
  comparisons,
  heldAssets,
  indicators,
  marketMoves,
  namedBenchmarks,
  prices,
} from './market';
import { beforeCosts, overlapping, parts, relative, restated } from './restatements';

/** Sets aside some of the columns that are still `open`. `aside` are those of earlier rules. */
type Rule = (open: SeriesList, aside: SeriesList, survey: Survey) => void;

/** In order, since each sees what the earlier ones found. A held asset's curve is found on the second look. */
const RULES: readonly Rule[] = [
  [rates, rowLabels, forecasts, companions],
  [prices, namedBenchmarks, marketMoves, heldAssets, comparisons, marketMoves, indicators],
  [overlapping, relative, beforeCosts, parts, restated],
].flat();

/** Sets aside the columns that cannot be trials, whichever of the rest are. */
export function assignRoles(fields: SeriesList, survey: Survey): void {
  for (const rule of RULES) {
    const open = fields.filter(({ aside }) => !aside);
    const earlier = fields.filter(({ aside }) => aside);
    rule(open, earlier, survey);
  }
}
