// The function reference. A description that several functions share is printed once.
import type { Analysis, Topic } from '../../server/src/analyses/analysis';
import { CATALOGUE } from '../../server/src/analyses/catalogue';
import * as options from '../../server/src/analyses/parameters';
import { FIELDS, TEST_FIELDS } from '../../server/src/analyses/wording';
import { typesOf } from '../../server/src/language/convert';
import { DATA_FIELDS, RESULT_FIELDS } from '../../server/src/language/fields';
import { codeBlock } from '../../server/src/language/markdown';
import { describeType, signatureOf } from '../../server/src/language/reference';
import { list, page, sourceLine } from './markdown';

const TOPICS: Record<Topic, string> = {
  data: 'Data',
  single: 'One strategy',
  selection: 'Selection',
  multiple: 'Many trials',
  comparison: 'Comparison',
  portfolio: 'Portfolios',
};

const COMMON_OPTIONS = {
  errors: options.ERRORS,
  lag: options.LAG,
  level: options.LEVEL,
  null: options.NULL,
  alternative: options.ALTERNATIVE,
  seed: options.SEED,
};

/** An argument or a field. */
interface Entry {
  readonly name: string;
  readonly doc: string;
  readonly type?: string;
}

/** The section in which each entry was first described. */
type Homes = Map<string, string>;

const COMMON = 'common';

/** A description this short is quicker to read again than to look up. */
const MOST_WORDS_REPEATED = 5;

const keyOf = ({ name, doc, type }: Entry) => JSON.stringify([name, doc, type]);
const namesOf = (entries: readonly Entry[]) => entries.map(({ name }) => `\`${name}\``).join(', ');

function grouped<T>(items: readonly T[], key: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(key(item), [...(groups.get(key(item)) ?? []), item]);
  return groups;
}

function argumentsOf(parameters: Analysis['parameters']): Entry[] {
  return Object.entries(parameters).map(([name, parameter]) => ({
    name,
    doc: parameter.doc,
    type: parameter.choices ? describeType(parameter) : typesOf(parameter).join(' or '),
  }));
}

function fieldsOf(fields: Analysis['fields']): Entry[] {
  return Object.entries(fields).map(([name, doc]) => ({ name, doc }));
}

/** Describes the entries that are new, and says where the others are described. */
function describe(entries: readonly Entry[], section: string, homes: Homes): string {
  const byHome = grouped(entries, (entry) => homes.get(keyOf(entry)) ?? section);
  const own = byHome.get(section) ?? [];
  byHome.delete(section);
  for (const entry of own) {
    const isLong = entry.doc.split(' ').length > MOST_WORDS_REPEATED;
    if (isLong || section === COMMON) homes.set(keyOf(entry), section);
  }

  const described = [...grouped(own, ({ doc, type }) => doc + type).values()].map((alike) => {
    const { type, doc } = alike[0];
    return `${namesOf(alike)}${type ? ` (${type})` : ''}: ${doc}`;
  });
  const borrowed = [...byHome].map(
    ([home, shared]) => `${namesOf(shared)}: see [${home}](#${home}).`,
  );
  return list([...borrowed, ...described]);
}

function functionSection(analysis: Analysis, homes: Homes): string[] {
  const { name, question, documentation, example, parameters, fields, source } = analysis;
  // The signature names the common options already.
  const own = argumentsOf(parameters).filter((entry) => homes.get(keyOf(entry)) !== COMMON);
  return [
    `### ${name}`,
    `**${question}** ${documentation}`,
    codeBlock(example.trim(), 'sharpe'),
    `\`${signatureOf(analysis)}\``,
    describe(own, name, homes),
    ...(analysis.returns === 'data' ? [] : ['Fields:', describe(fieldsOf(fields), name, homes)]),
    sourceLine(source),
  ];
}

export function functionsPage(): string {
  const topics = Object.entries(TOPICS).map(([topic, title]) => ({
    title,
    analyses: CATALOGUE.filter((analysis) => analysis.topic === topic),
  }));
  const linkTo = ({ name }: Analysis) => `[\`${name}\`](#${name})`;
  const homes: Homes = new Map();
  const common = (entries: readonly Entry[]) => describe(entries, COMMON, homes);
  return page(
    '# Functions',
    'These are the functions of [the test language](language.md). [Choosing a method](../methods/overview.md) finds the one for your question. Examples run in the `examples` folder.',
    'In a signature, `?` marks an optional argument, and `:` one that is given by name. Among the types, `series` is data with one series, `summary` is data known only by its figures, `matrix` is a list of rows, and `weights` is a list or a record by name. Hovers and error messages give the range of each number.',
    list(topics.map(({ title, analyses }) => `${title}: ${analyses.map(linkTo).join(', ')}`)),
    '## Common',
    'Options that many functions take:',
    common(argumentsOf(COMMON_OPTIONS)),
    'Fields of every result:',
    common(fieldsOf(RESULT_FIELDS)),
    'Fields of many results:',
    common(fieldsOf({ ...FIELDS, ...TEST_FIELDS })),
    'Fields of data:',
    common([...DATA_FIELDS].map(([name, { doc }]) => ({ name, doc }))),
    ...topics.flatMap(({ title, analyses }) => [
      `## ${title}`,
      ...analyses.flatMap((analysis) => functionSection(analysis, homes)),
    ]),
  );
}
