import { readerRule } from './reader-rule';

export const duplicateSeries = readerRule({
  code: 'duplicate-series',
  severity: 'information',
  summary: 'A series repeats another exactly.',
  documentation: {
    when: 'Two series have the same returns and gaps. The first is kept.',
    why:
      'A copy gives luck no second chance, so they count as one trial. Many copies often mean ' +
      'that a parameter has no effect.',
    remedy: 'Check that the parameter in which they differ reaches the strategy.',
  },
});
