import { readerRule } from './reader-rule';

export const constantSeries = readerRule({
  code: 'constant-series',
  severity: 'information',
  summary: 'A series never varies, so it has no Sharpe ratio.',
  documentation: {
    when: 'All its returns are the same, or differ only by rounding.',
    why: 'Dividing by a standard deviation near zero would let it win any sweep. It is left out, and is not a trial.',
    remedy: 'All zeros usually mean that these parameters never traded. Check that you meant that.',
  },
});
