/* eslint-disable no-loss-of-precision -- AssemblyScript reads these literals as 64-bit integers. */
const SPACE = 0x20;
const QUOTE = 0x22;
const PERCENT = 0x25;
const PLUS = 0x2b;
const MINUS = 0x2d;
const ZERO = 0x30;
const LOWER_E = 0x65;

/** The decimal mark of a column of text. */
const NO_NUMBERS = -2;
/** As many as 64 bits hold. */
const MOST_DIGITS = 19;
/** The highest power of ten that a double holds exactly. */
const MOST_DECIMALS = 22;
/** 2²⁷ + 1, which splits a double into two halves. */
const SPLITTER = 134_217_729.0;

/**
 * Reads the cells of one record from column `field` on, until `width` are read, the record ends, or a
 * cell is not plain. A plain cell is empty, unquoted text in a column of text, or a number such as
 * -1.25e-3 or "1.25%". Gives the column that it stopped at.
 *
 * `cursor` holds two 32-bit integers: the address of the next cell, which is kept up to date, and then
 * whether any cell had a percent sign. A line break stands at `end`. For each column, `points` holds
 * the decimal mark as a signed byte, `percents` gets a byte that is 1 for a percent sign, and `values`
 * gets the correctly rounded double, `depth` doubles after that of the column before.
 * `powers` holds the powers of ten from 10⁰: 23 as doubles, then 20 as 64-bit integers.
 */
export function readCells(
  powers: usize,
  points: usize,
  values: usize,
  percents: usize,
  cursor: usize,
  end: usize,
  field: usize,
  width: usize,
  depth: usize,
  delimiter: i32,
): usize {
  let start = load<usize>(cursor);
  let hasPercent = false;
  for (; field < width && start <= end; field++) {
    const point: i32 = load<i8>(points + field);
    let at = start;
    while (at < end && byteAt(at) === SPACE && point !== NO_NUMBERS) at++;
    const isQuoted = byteAt(at) === QUOTE;
    let value = NaN;
    let isPercent = false;

    if (point === NO_NUMBERS) {
      if (isQuoted || byteAt(at) === SPACE) break;
      while (at < end && byteAt(at) !== delimiter) at++;
    } else if (at < end && byteAt(at) !== delimiter) {
      at += <usize>isQuoted;
      // Signs come at random, so arithmetic on them beats a branch.
      const negative = <usize>(byteAt(at) === MINUS);
      at += negative;

      const first = at;
      let digits: u64 = 0;
      for (; isDigit(at); at++) digits = 10 * digits + <u64>(byteAt(at) - ZERO);
      if (at === first || at - first > <usize>MOST_DIGITS) break;

      let decimals = 0;
      if (byteAt(at) === point) {
        const fraction = ++at;
        let eight = eightAt(at);
        // A fixed step, so that the processor can run ahead of the counting.
        while (nonDigits(eight) === 0 && digits < wholePower(powers, MOST_DIGITS - 8)) {
          digits = digits * 100_000_000 + valueOf(eight);
          eight = eightAt((at += 8));
        }
        const count = (<i32>ctz(nonDigits(eight))) >> 3;
        if (count > 0 && digits < wholePower(powers, MOST_DIGITS - count)) {
          digits = digits * wholePower(powers, count) + valueOf(eight << (64 - 8 * count));
          at += count;
        }
        decimals = <i32>(at - fraction);
      }

      if (isQuoted || (at < end && byteAt(at) !== delimiter)) {
        const sign = byteAt(at + 1);
        if (
          (byteAt(at) | 0x20) === LOWER_E &&
          (sign === MINUS || sign === PLUS) &&
          isDigit(at + 2)
        ) {
          const last = (at += 2) + 3;
          let exponent = 0;
          for (; at < last && isDigit(at); at++) exponent = 10 * exponent + byteAt(at) - ZERO;
          decimals += sign === MINUS ? exponent : -exponent;
        }
        isPercent = byteAt(at) === PERCENT;
        at += <usize>isPercent;
        decimals += 2 * <i32>isPercent;
        if (isQuoted && byteAt(at++) !== QUOTE) break;
        if (at < end && byteAt(at) !== delimiter) break;
      }
      if (decimals < 0 || decimals > MOST_DECIMALS) break;
      value = quotient(digits, load<f64>(powers + 8 * decimals)) * (1 - 2 * <f64>negative);
      if (isNaN(value)) break;
    }
    store<f64>(values + 8 * depth * field, value);
    store<u8>(percents + field, <u8>isPercent);
    if (isPercent) hasPercent = true;
    start = at + 1;
  }
  store<usize>(cursor, start);
  store<i32>(cursor + 4, <i32>hasPercent);
  return field;
}

function byteAt(at: usize): i32 {
  return load<u8>(at);
}

function isDigit(at: usize): bool {
  return <u32>(byteAt(at) - ZERO) < 10;
}

function wholePower(powers: usize, exponent: i32): u64 {
  return load<u64>(powers + 8 * (MOST_DECIMALS + 1 + exponent));
}

/** Eight bytes, each less the code of zero. */
function eightAt(at: usize): u64 {
  return load<u64>(at) ^ 0x3030303030303030;
}

/** The top bit of the first byte that is ten or more, and perhaps of later ones. */
function nonDigits(eight: u64): u64 {
  return (eight | (eight + 0x7676767676767676)) & 0x8080808080808080;
}

/** Eight digits as one number: joined in pairs, then in fours, then all. */
function valueOf(eight: u64): u64 {
  const pairs = (10 * eight + (eight >> 8)) & 0x00ff00ff00ff00ff;
  const fours = (100 * pairs + (pairs >> 16)) & 0x0000ffff0000ffff;
  return (10_000 * fours + (fours >> 32)) & 0xffffffff;
}

/** Correctly rounded, or NaN so near half way between two doubles that only exact arithmetic can choose. */
function quotient(digits: u64, divisor: f64): f64 {
  // Far below 2⁵³, so that all the cells of a column take the same branch.
  if (digits >> 40 === 0) return <f64>(<i64>digits) / divisor;
  // Each part fits a double, which the whole may not.
  const rest = digits & 0x7ff;
  const head = 2048 * <f64>(<i64>(digits >> 11));
  const value = head / divisor;
  const back = value * divisor;
  const remainder = head - back - productError(value, divisor, back);
  const correction = (remainder + <f64>(<i32>rest)) / divisor;
  const lower = value + correction * (1 - 1e-12);
  return lower === value + correction * (1 + 1e-12) ? lower : NaN;
}

/** What rounding took from `product` = a × b, exactly (Dekker's product). */
function productError(a: f64, b: f64, product: f64): f64 {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
