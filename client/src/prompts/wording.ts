import path from 'node:path';
import type { Answer, Parameter } from '../../../server/src/lsp/messages';

export function describe(answer: Answer): string {
  const few = (names: readonly string[]) =>
    names.length > 4
      ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more`
      : names.join(', ');
  switch (answer.kind) {
    case 'all':
      return 'all strategies';
    case 'series':
      return few(answer.names);
    case 'without':
      return `all but ${few(answer.names)}`;
    case 'file':
      return path.basename(answer.path);
    case 'run':
      return answer.run ? `run ${answer.run}` : 'the current run';
    case 'string':
      return answer.value;
    case 'strings':
      return few(answer.values);
    case 'source':
      return answer.source;
  }
}

export function describeOption(name: string, parameter: Parameter, answer?: Answer): string {
  if (answer) return `= ${describe(answer)}`;
  if (name === 'level') return `= ${parameter.default}, unless sharpe-lens.json sets it`;
  return parameter.default === undefined ? '(not set)' : `= ${parameter.default}`;
}
