import { checkpoint } from '../../../base/cancellation';
import type { OtherRole } from '../../backtest';
import { toReturns } from '../../build/convert';
import { spreadRows } from '../../decode/table';
import { lowerMedian } from '../../support/arrays';
import { type Profile, profileOf } from '../../support/profile';
import { CURVES, LAYOUT, POSITIVE, SHAPES } from '../../thresholds/series';
import { type Name, nameOf } from '../../words';
import { isListing, isTicker } from '../../words/spellings';
import { Field } from '../field';
import { endsAsOwn, MEASURES, RESULTS, subjectOf } from '../names';
import { distanceFromRound, type Shape, shapeOf } from '../shape';
import { SAMPLED_FIELDS } from '../tally';
import { type Frame, valuesOf } from './frame';

/** How a series is written. Percent, log and money are all `changes`. */
export type Form = 'changes' | 'levels' | 'totals';

type Measure = (typeof MEASURES)[number];
/** A price is told apart, since a table may hold nothing better. */
type Role = OtherRole | 'price';

/** What data libraries write for a missing value. */
const MISSING_CODES = [-99.99, -999, -9999, -999.99];

const SAMPLED_ROWS = 5000;
/** The standard deviation of a normal variable over the median of its size. */
export const SD_PER_SIZE = 1.48;

/** A column of changes that a curve beside it bears out. */
export interface Link {
  readonly changes: Series;
  readonly curve: Series;
  readonly as: 'returns' | 'log' | 'differences';
  /** 100 for percent. */
  readonly scale: number;
  /** Each row holds the change to the next row, and not from the last. */
  readonly isAhead: boolean;
  /** As a share of the changes' size. */
  readonly error: number;
}

export type SeriesList = readonly Series[];

/** A column of numbers in the order of time. In a long table, `values` is the part that speaks for all. */
export class Series extends Field {
  /** What the name says that it holds, unless the numbers rule that out. */
  readonly measure?: Measure;
  /** Missing where it can be no series. */
  readonly form?: Form;
  /** The first value other than zero. */
  readonly start = this.values.find(Boolean) ?? 0;
  readonly hasPercentSigns = this.isMarked('Percent');
  readonly isFew = this.profile.count < SHAPES.fewValues;
  /** To the curves that it rebuilds, or to the changes that rebuild it. */
  readonly links: Link[] = [];
  /** Why it is no trial. */
  aside?: { readonly role: Role; readonly reason: string };
  private knownSteps?: Record<number, Profile>;

  /** `parts` are its values for each group of the frame. */
  constructor(
    field: Field,
    name: Name,
    readonly parts: readonly Float64Array[],
    hasDeposits = false,
  ) {
    super(field.source, field.column, spokesmanOf(parts), name);
    this.measure = MEASURES.find((measure) => name.has(measure));
    this.form = formOf(this, hasDeposits);
    // "Equity" over a column of returns is an asset class.
    if (this.form === 'changes' && !this.holds('returns', 'pnl', 'profit'))
      this.measure = undefined;
  }

  holds(...measures: Measure[]): boolean {
    return measures.includes(this.measure!);
  }

  /** strategy_return, daily_pnl or equity: the table's one result, and not one trial of several. */
  get isPrincipal(): boolean {
    return (this.holds(...RESULTS) || this.name.has('own')) && subjectOf(this.name) === '';
  }

  /** Its name is one that no market data has. */
  get isOwn(): boolean {
    return this.name.has('own', 'net') || this.holds('pnl', 'equity');
  }

  /** In "top 10%" the sign belongs to the number. Units may stand in a header row of their own. */
  get saysPercent(): boolean {
    const texts = [this.title, ...this.column.header].map((text) => text.replace(/\d ?%/g, ''));
    return texts.some((text) => nameOf(text).has('percent', 'pct'));
  }

  /** At 100 or 25,000, or close to 1. */
  get startsRound(): boolean {
    const isRound = Number(this.start.toPrecision(2)) === this.start;
    return this.start < CURVES.leastCapital ? Math.abs(this.start - 1) < CURVES.nearOne : isRound;
  }

  /** One period's return away from 1, 100 or 10,000, as `100 * (1 + r).cumprod()` starts. */
  get hasCapital(): boolean {
    return this.startsRound || distanceFromRound(this.start) < firstMoveOf(this);
  }

  /** Curves of one backtest start from the same capital, give or take a period's return. */
  startsLike(peers: SeriesList): boolean {
    const others = peers.slice(0, SAMPLED_FIELDS).filter((peer) => peer !== this && peer.start);
    const least = Math.min(...others.map((peer) => Math.abs(this.start / peer.start - 1)));
    return least < SHAPES.sameStart || least < firstMoveOf(this);
  }

  isOnScale(size: number): boolean {
    return this.size < SHAPES.sameScale * size && size < SHAPES.sameScale * this.size;
  }

  /** Gains and losses about zero, with little memory. */
  get isLikeReturns(): boolean {
    if (this.shape !== 'returns') return this.shape === 'gross';
    const { roughness, mean, sd } = this.profile;
    return this.isFew || (roughness > SHAPES.rough && Math.abs(mean) < SHAPES.largestMean * sd);
  }

  /** Of a curve's first returns. */
  steps(rows = SAMPLED_ROWS): Profile {
    const first = this.values.subarray(this.profile.firstRow, this.profile.firstRow + rows);
    return ((this.knownSteps ??= {})[rows] ??= profileOf(toReturns(first, 'equity')));
  }

  /** Up and down, in small steps. */
  get isLikeCurve(): boolean {
    const { count, min, max, sd } = this.steps();
    const goesBothWays = count < SHAPES.fewValues || (min < 0 && max > 0);
    return this.form === 'levels' && goesBothWays && (sd < CURVES.largestMove || min === -1);
  }

  /** Readings that hover about a level or follow a season, and moving averages, fall back or run on. */
  get isWalk(): boolean {
    const { count, roughness } = this.steps();
    const slack = SHAPES.walkSlack + CURVES.walkErrors / Math.sqrt(count);
    return Math.abs(roughness - 1) < slack && this.isLikeCurve;
  }

  /** It says that it is a strategy and behaves like one, so no other word in its name counts against it. */
  get isStrategy(): boolean {
    const { name, form } = this;
    const isNamed = endsAsOwn(name) || (name.has('signal') && name.endsWith(...RESULTS));
    return isNamed && (form === 'levels' ? this.hasCapital && this.isWalk : this.isLikeReturns);
  }

  /** Its values in the part that speaks for `other`, since columns are compared within one series. */
  beside(other: Series): Float64Array {
    return this.parts[other.parts.indexOf(other.values)];
  }
}

export function holding(...measures: Measure[]) {
  return (one: Series) => one.holds(...measures);
}

export const inForm = (all: SeriesList, form?: Form) => all.filter((one) => one.form === form);

/** `reason` completes "left out because …". The first reason that is found stands. */
export function setAside(fields: SeriesList, reason: string, role: Role = 'auxiliary') {
  for (const field of fields) field.aside ??= { role, reason };
}

/** The typical size of a value in the columns that vary. */
export function commonSize(fields: SeriesList): number {
  return lowerMedian(fields.flatMap(({ shape, size }) => (shape === 'constant' ? [] : [size])));
}

/** Of values of this typical size, taken as fractions. Without dates, as if they were monthly. */
export function volatilityOf(size: number, periodsPerYear: number | null): number {
  return SD_PER_SIZE * size * Math.sqrt(periodsPerYear ?? 12);
}

/** How far one period's return may have moved a curve from its capital, as a share of it. */
function firstMoveOf(field: Series): number {
  const move = field.shape === 'level' ? field.steps(SHAPES.shortSeries).sd : 0;
  return Math.min(CURVES.largestFirstMove, CURVES.firstMoves * move);
}

/** The part with the commonest shape among a few, idle ones apart. */
function spokesmanOf(parts: readonly Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const sample = spreadRows(parts.length, SAMPLED_FIELDS).map((index) => parts[index]);
  const shapes = sample.map(shapeOf);
  const idle: Partial<Record<Shape, number>> = { empty: -1, constant: 0 };
  const votes = shapes.map((shape) => idle[shape] ?? shapes.filter((one) => one === shape).length);
  return sample[votes.indexOf(Math.max(...votes))];
}

/** The shape decides, and the name where the shape could be either. */
function formOf(field: Series, hasDeposits: boolean): Form | undefined {
  const { name, shape, profile, size, start, isFew, hasPercentSigns } = field;
  if (shape === 'empty' || shape === 'constant') return undefined;
  const isShort = profile.count < SHAPES.shortSeries;
  const isRound = distanceFromRound(start) < SHAPES.sameStart;
  if (name.has('cumulative') && (shape !== 'returns' || isShort)) {
    const isGain = hasPercentSigns || name.has('pnl', 'profit', 'percent', 'pct');
    return shape === 'level' && start > POSITIVE.large && !isGain ? 'levels' : 'totals';
  }
  // A deposit's steady gains, or any few gains in a row, look like a price.
  const areGains = size < SHAPES.largestFraction || (isFew && !isRound);
  // A savings plan grows from next to nothing, as a running total does.
  const mayStartLow = isRound || field.startsRound || hasDeposits || field.holds('price');
  const isPositive = profile.min > 0;
  // For each shape: whether a curve may have it, the form of gains that have it, and that of the rest.
  const forms: Partial<Record<Shape, [mayBeCurve: boolean, ofGains: Form, ofRest?: Form]>> = {
    returns: [false, 'changes', 'changes'],
    'one-sided': [isFew && isPositive, 'changes', 'changes'],
    gross: [isShort, 'changes', 'changes'],
    amounts: [true, 'changes'],
    level: [false, areGains ? 'changes' : field.holds('pnl') ? 'totals' : 'levels', 'levels'],
    cumulative: [isPositive && mayStartLow, 'totals', 'totals'],
    drawdown: [false, 'totals'],
    drifting: [start > 0, isShort ? 'changes' : 'totals'],
  };
  const [mayBeCurve, ofGains, ofRest] = forms[shape] ?? [];
  if (mayBeCurve && field.holds('equity', 'price')) return 'levels';
  return field.holds('returns', 'pnl', 'profit') || hasPercentSigns ? ofGains : ofRest;
}

function withoutMissingCodes(values: Float64Array, notes: Set<string>): Float64Array {
  if (!MISSING_CODES.includes(profileOf(values).min)) return values;
  const cleaned = values.map((value) => (MISSING_CODES.includes(value) ? NaN : value));
  // Among losses of that size, it is a loss too.
  if (profileOf(cleaned).min <= Math.ceil(MISSING_CODES[0])) return values;
  notes.add('Codes such as -99.99 and -999 were read as missing.');
  return cleaned;
}

export function seriesOf({ fields, groups, notes }: Frame): SeriesList {
  const numeric = fields.filter(({ isNumeric }) => isNumeric);
  // In a table of tickers, COST and DD are companies. "AAPL US Equity" is no equity curve.
  const plain = numeric.filter(({ name }) => isTicker(name.text) && name.tags.flat().length === 0);
  const areTickers = plain.length >= LAYOUT.fewestTickers && 2 * plain.length >= numeric.length;
  const isCompany = ({ name }: Field) =>
    isTicker(name.text) && !name.has('riskFree', 'marketIndex', 'asset', 'benchmarkInitials');
  const hasDeposits = numeric.some(({ name }) => name.has('flow'));
  return numeric.map((field) => {
    checkpoint();
    const parts = groups.map((group) => withoutMissingCodes(valuesOf(field, group), notes));
    const saysNothing =
      (areTickers && isCompany(field)) || (isListing(field.title) && field.name.has('equity'));
    return new Series(field, saysNothing ? nameOf('') : field.name, parts, hasDeposits);
  });
}
