// Builds the prompts for any analysis from its catalogue entry and the file's own series.
import {
  formatFixed,
  type AnalysisInfo,
  type Answer,
  type FileOutline,
  type Parameter,
} from '../../../server/src/lsp/messages';
import { withoutBackticks } from '../literal';
import { isRequired, subjectOf, suggestionFor, takes } from './parameters';
import type { Choice, Prompter, Question } from './prompter';
import { canBeTyped, parseAnswer } from './typed-answers';
import { describe, describeOption } from './wording';

export type Answers = Readonly<Record<string, Answer>>;

/** An answer, null for "leave it at its default", or undefined when the user backed out. */
type Reply = Answer | null | undefined;

export class Interview {
  private readonly answers: Record<string, Answer>;
  private readonly subject: string | undefined;

  constructor(
    private readonly analysis: AnalysisInfo,
    private readonly outline: FileOutline,
    private readonly prompter: Prompter,
    earlier: Answers = {},
  ) {
    this.answers = { ...earlier };
    this.subject = subjectOf(analysis);
  }

  /** Asks only what has no default and no obvious answer. */
  async askRequired(): Promise<Answers | undefined> {
    for (const [name, parameter] of Object.entries(this.analysis.parameters)) {
      const isNeeded =
        isRequired(parameter) ||
        name === this.subject ||
        suggestionFor(this.analysis, name) !== undefined;
      if (!isNeeded || name in this.answers) continue;
      const answer = this.obviousAnswer(name, parameter) ?? (await this.ask(name));
      if (answer === undefined) return undefined;
      if (answer !== null) this.answers[name] = answer;
    }
    return { ...this.answers };
  }

  /** Lists every parameter with its value, to be changed until the user chooses Run. */
  async review(): Promise<Answers | undefined> {
    for (;;) {
      const options = Object.entries(this.analysis.parameters).map(([name, parameter]) => ({
        label: name,
        description: describeOption(name, parameter, this.answers[name]),
        detail: withoutBackticks(parameter.doc),
        group: 'options',
        value: name,
      }));
      const name = await this.prompter.pickOne<string | null>(
        {
          title: this.analysis.question,
          prompt: 'Press Enter to run, or choose an option to change',
        },
        [{ label: 'Run', picked: true, value: null }, ...options],
      );
      if (name === undefined) return undefined;
      if (name === null) return { ...this.answers };

      const reply = await this.ask(name);
      if (reply === null) delete this.answers[name];
      else if (reply !== undefined) this.answers[name] = reply;
    }
  }

  private obviousAnswer(name: string, parameter: Parameter): Answer | undefined {
    if (name !== this.subject) return undefined;
    const needsOne = takes(parameter, 'series') && !takes(parameter, 'data');
    return needsOne && this.outline.series.length > 1 ? undefined : { kind: 'all' };
  }

  private ask(name: string): Promise<Reply> {
    const parameter = this.analysis.parameters[name];
    const question = {
      title: this.analysis.question,
      prompt: `${name}: ${withoutBackticks(parameter.doc)}`,
    };
    if (parameter.choices || takes(parameter, 'boolean')) return this.askChoice(name, question);
    if (takes(parameter, 'names')) return this.askNames(name, question);
    if (takes(parameter, 'data')) return this.askData(name, question);
    if (takes(parameter, 'series') || !canBeTyped(parameter)) return this.askSeries(name, question);
    return this.askText(name, question);
  }

  private askChoice(name: string, question: Question): Promise<Reply> {
    const parameter = this.analysis.parameters[name];
    const current = this.answers[name] ? describe(this.answers[name]) : String(parameter.default);
    const choices = (parameter.choices ?? ['true', 'false']).map((label): Choice<Reply> => {
      const answer: Answer = parameter.choices
        ? { kind: 'string', value: label }
        : { kind: 'source', source: label };
      // An option that is spelt out can be an error where its default is not.
      const isDefault = label === String(parameter.default);
      return {
        label,
        description: isDefault ? 'default' : undefined,
        picked: label === current,
        value: isDefault ? null : answer,
      };
    });
    return this.prompter.pickOne(question, [...choices, ...this.unsetChoice(name)]);
  }

  private async askText(name: string, question: Question): Promise<Reply> {
    const parameter = this.analysis.parameters[name];
    const isUnset = (text: string) => !isRequired(parameter) && text.trim() === '';
    const { dates } = this.outline;
    const span =
      dates && takes(parameter, 'date')
        ? ` The data runs from ${dates.first} to ${dates.last}.`
        : '';
    const asked = { ...question, prompt: question.prompt + span };
    const text = await this.prompter.type(asked, this.initialText(name), (typed) => {
      const parsed = parseAnswer(typed, parameter);
      return 'objection' in parsed && !isUnset(typed) ? parsed.objection : undefined;
    });
    if (text === undefined) return undefined;
    const parsed = parseAnswer(text, parameter);
    return 'answer' in parsed && !isUnset(text) ? parsed.answer : null;
  }

  private initialText(name: string): string {
    const parameter = this.analysis.parameters[name];
    const answer = this.answers[name];
    if (answer) return answer.kind === 'strings' ? answer.values.join(', ') : describe(answer);
    if (parameter.default !== undefined) return String(parameter.default);
    const suggestion = suggestionFor(this.analysis, name);
    if (suggestion !== undefined) return suggestion;
    if (takes(parameter, 'date') && this.outline.dates) {
      const { first, last } = this.outline.dates;
      return new Date((Date.parse(first) + Date.parse(last)) / 2).toISOString().slice(0, 10);
    }
    return '';
  }

  private async askNames(name: string, question: Question): Promise<Reply> {
    const trials = this.seriesChoices(name).filter(({ group }) => group === 'strategies');
    const values = await this.prompter.pickMany(question, trials);
    return values?.length ? { kind: 'strings', values } : this.emptyReply(name, values);
  }

  private async askSeries(name: string, question: Question): Promise<Reply> {
    const used = this.namesUsedElsewhere(name);
    const series = this.seriesChoices(name)
      .filter(({ value }) => !used.includes(value))
      .map((choice): Choice<Reply> => ({
        ...choice,
        value: { kind: 'series', names: [choice.value] },
      }));
    const picked = await this.prompter.pickOne<Reply | 'file'>(question, [
      ...series,
      { label: 'From another file…', value: 'file' },
      ...this.unsetChoice(name),
    ]);
    return picked === 'file' ? this.askFile(question) : picked;
  }

  private async askData(name: string, question: Question): Promise<Reply> {
    const used = this.namesUsedElsewhere(name);
    const series = this.seriesChoices(name).filter(({ value }) => !used.includes(value));
    const trialCount = series.filter(({ group }) => group === 'strategies').length;

    const ways: Choice<Reply | 'some' | 'file'>[] = [];
    if (name === this.subject) ways.push({ label: 'All strategies', value: { kind: 'all' } });
    else if (used.length > 0 && trialCount > 0) {
      ways.push({ label: 'All the other strategies', value: { kind: 'without', names: used } });
    }
    const some = series.length > 0 ? [{ label: 'Choose series…', value: 'some' as const }] : [];
    const file = { label: 'From another file…', value: 'file' as const };
    // When the analysis is about the whole file, further data most likely lies elsewhere.
    ways.push(
      ...(ways.length === 0 ? [file, ...some] : [...some, file]),
      ...this.unsetChoice(name),
    );

    const way = await this.prompter.pickOne(question, ways);
    if (way === 'file') return this.askFile(question);
    if (way !== 'some') return way;
    const names = await this.prompter.pickMany(question, series);
    return names?.length ? { kind: 'series', names } : this.emptyReply(name, names);
  }

  private async askFile(question: Question): Promise<Reply> {
    const file = await this.prompter.pickFile(question);
    return file === undefined ? undefined : { kind: 'file', path: file };
  }

  private seriesChoices(name: string): Choice<string>[] {
    const { series, others, winner } = this.outline;
    const answer = this.answers[name];
    const current =
      answer?.kind === 'series' ? answer.names : answer?.kind === 'strings' ? answer.values : [];
    const warnOfWinner = this.analysis.parameters[name].namedInAdvance && series.length > 1;
    const choice = (value: string) => ({ label: value, value, picked: current.includes(value) });
    return [
      ...series.map(({ name: value, sharpe }) => ({
        ...choice(value),
        group: 'strategies',
        description: sharpe === null ? undefined : `Sharpe ${formatFixed(sharpe)}`,
        detail:
          warnOfWinner && value === winner
            ? 'The best in the file. This analysis does not allow for picking it with hindsight.'
            : undefined,
      })),
      ...others.map((value) => ({ ...choice(value), group: 'other columns' })),
    ];
  }

  private namesUsedElsewhere(name: string): string[] {
    const { series } = this.outline;
    return Object.entries(this.answers).flatMap(([other, answer]) => {
      if (other === name) return [];
      if (answer.kind === 'all' && series.length === 1) return [series[0].name];
      return answer.kind === 'series' ? answer.names : [];
    });
  }

  private unsetChoice(name: string): Choice<null>[] {
    return this.analysis.parameters[name].optional ? [{ label: 'Not set', value: null }] : [];
  }

  /** Ticking nothing clears an option, and backs out of a question that must be answered. */
  private emptyReply(name: string, ticked: readonly string[] | undefined): Reply {
    return ticked && !isRequired(this.analysis.parameters[name]) ? null : undefined;
  }
}
