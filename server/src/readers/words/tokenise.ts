const LONGEST_NAME = 200;

/** Scripts that put no spaces between words. Each character counts as a word, and phrases join them. */
const UNSPACED = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Hangul}ー';
/** Made on first use, since it brings in Unicode's tables. */
let anyWord: RegExp | undefined;
const ASCII_WORD = /[%#$]|\d+|[a-z]+/g;
const CHANGE_OF_CASE = /([a-z])(?=[A-Z])|([A-Z])(?=[A-Z][a-z]{2})/g;
const PROFIT_AND_LOSS = /pnl|(?<![a-z])p ?[&/] ?l(?![a-z])/gi;

/**
 * The words of a name, in lower case and without accents: "IS_SharpeRatio [%]" is `is sharpe ratio %`.
 * Digits are words of their own, and "&" is `and`.
 */
export function tokenise(name: string): string[] {
  const spaced = name
    .slice(0, LONGEST_NAME)
    .replace(PROFIT_AND_LOSS, ' pnl ')
    .replace(CHANGE_OF_CASE, '$& ')
    .replaceAll('&', ' and ')
    .toLowerCase();
  if (!/[^ -~]/.test(spaced)) return spaced.match(ASCII_WORD) ?? [];
  const plain = spaced.normalize('NFKD').replace(/[\u0300-\u036f]/g, '');
  anyWord ??= new RegExp(`[${UNSPACED}%#$]|\\d+|(?:(?![${UNSPACED}])\\p{L})+`, 'gu');
  return plain.normalize('NFC').match(anyWord) ?? [];
}
