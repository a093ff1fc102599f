import { closest } from '../../analyses/data/names';
import { formatCount } from '../../base/format';
import { Abandon, ExpressionParser } from './expressions';
import { startsStatement, tokenise, type Token } from './lexer';
import { faultAt, Source, type Fault } from './source';
import {
  CLOSERS,
  isKeyword,
  OPENERS,
  STATEMENT_KEYWORDS,
  type Expression,
  type Line,
  type Statement,
  type Test,
  type Word,
} from './tree';

const MOST_CHARACTERS = 1_000_000;

export interface Parsed {
  readonly source: Source;
  /** Comments too. */
  readonly tokens: readonly Token[];
  readonly statements: readonly Statement[];
  readonly faults: readonly Fault[];
}

/** Never throws. With `allowBare`, an expression on its own is read as if `show` came before it. */
export function parse(text: string, allowBare = false): Parsed {
  const isTooLong = text.length > MOST_CHARACTERS;
  const { tokens, faults } = tokenise(isTooLong ? '' : text);
  if (isTooLong) {
    const message = `A script may hold at most ${formatCount(MOST_CHARACTERS)} characters.`;
    faults.push(faultAt({ start: 0, end: 0 }, 'syntax', message));
  }
  const code = tokens.filter((token) => token.kind !== 'comment');
  const statements = new Parser(code, faults, allowBare).script();
  return { source: new Source(text), tokens, statements, faults };
}

class Parser extends ExpressionParser {
  constructor(
    tokens: readonly Token[],
    private readonly faults: Fault[],
    private readonly allowBare: boolean,
  ) {
    super(tokens);
  }

  script(): Statement[] {
    const statements: Statement[] = [];
    while (this.next.kind !== 'end') {
      if (this.accept(';')) continue;
      if (this.accept('}')) this.report(this.previous, 'This `}` closes nothing.');
      else statements.push(this.keyword() === 'test' ? this.test() : this.line());
    }
    return statements;
  }

  private report(word: Word, message: string, suggestion?: string): void {
    this.faults.push(faultAt(word, 'syntax', message, suggestion));
  }

  /** The keyword that starts the statement, or the one that its first word is a slip for. */
  private keyword(): string | undefined {
    const { kind, text } = this.next;
    if (kind !== 'name') return undefined;
    if (STATEMENT_KEYWORDS.includes(text)) return text;
    const after = this.peek();
    if (after.kind === 'symbol' || after.kind === 'end' || after.lineBreaks > 0) return undefined;
    if (isKeyword(text) || after.text === 'and' || after.text === 'or') return undefined;
    return text === 'assert' ? 'expect' : closest(text, STATEMENT_KEYWORDS);
  }

  private takeKeyword(keyword: string): void {
    const word = this.take();
    if (word.text === keyword) return;
    this.report(word, `\`${word.text}\` is not a statement. Did you mean \`${keyword}\`?`, keyword);
  }

  /** Runs `parse`, and after a fault moves on to the next statement. */
  private attempt<T>(first: number, parse: () => T): T | null {
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof Abandon)) throw error;
      if (error.fault) this.faults.push(error.fault);
      this.skipStatement(first);
      return null;
    }
  }

  private skipStatement(first: number): void {
    const open: string[] = [];
    const reached = Math.max(this.position, first + 1);
    for (this.position = first; this.next.kind !== 'end'; this.take()) {
      const { text, lineBreaks } = this.next;
      const isOver =
        startsStatement(this.tokens, this.position) ||
        (text === '}' && open.at(-1) !== '{') ||
        (open.length === 0 && (text === ';' || lineBreaks > 0));
      if (isOver && this.position >= reached) return;
      if (OPENERS.includes(text)) open.push(text);
      if (CLOSERS.includes(text)) open.pop();
    }
  }

  private line(): Line {
    const first = this.position;
    const { start } = this.next;
    const faultsBefore = this.faults.length;
    const keyword = this.keyword();
    let name = null as Word | null;
    const parsed = this.attempt(first, () => {
      if (keyword) this.takeKeyword(keyword);
      if (
        keyword === 'let' ||
        (!keyword && this.next.kind === 'name' && this.peek().text === '=')
      ) {
        name = this.variableName();
        if (!keyword) this.fail(name, 'Define a variable with `let`.', `let ${name.text}`);
        if (!this.accept('=')) this.expected('an `=`');
      } else if (!keyword && !this.allowBare) {
        if (this.next.kind === 'invalid') throw new Abandon(null);
        this.fail(this.next, 'A line starts with `let`, `show`, `test` or `expect`.');
      }
      return this.lineValue();
    });
    const value = this.faults.length > faultsBefore ? null : parsed;
    const span = { start, end: this.previous.end };
    if (name) return { kind: 'let', name, value, ...span };
    if (keyword === 'expect') return { kind: 'expect', value, ...span };
    return { kind: value ? 'show' : 'invalid', value, ...span };
  }

  private variableName(): Word {
    if (this.next.kind !== 'name' || this.isCutShort) this.expected('a name');
    const name = this.take();
    if (isKeyword(name.text))
      this.fail(name, `\`${name.text}\` is a keyword. Choose another name.`);
    return name;
  }

  private lineValue(): Expression {
    const value = this.wholeExpression();
    const { kind, text, lineBreaks } = this.next;
    if (kind !== 'end' && lineBreaks === 0 && text !== ';' && text !== '}') {
      this.expected('the end of the line');
    }
    return value;
  }

  private test(): Test {
    const keyword = this.next;
    const faultsBefore = this.faults.length;
    this.takeKeyword('test');
    const name = this.testName(keyword);
    const isOpened = this.accept('{');
    if (!isOpened && this.faults.length === faultsBefore && this.previous.value !== undefined) {
      this.report(this.previous, 'Expected `{` after the name of the test.');
    }
    const body: Line[] = [];
    while (this.next.kind !== 'end' && this.next.text !== '}' && this.keyword() !== 'test') {
      if (!this.accept(';')) body.push(this.line());
    }
    const isClosed = this.accept('}');
    if (!isClosed && isOpened) {
      this.report(keyword, 'This test has no closing `}`. One test cannot hold another.');
    }
    return { kind: 'test', name, body, isClosed, start: keyword.start, end: this.previous.end };
  }

  private testName(keyword: Token): Word {
    const words: Token[] = [];
    while (this.next.kind !== 'end' && this.next.lineBreaks === 0 && this.next.text !== '{') {
      words.push(this.take());
    }
    const { start } = words[0] ?? keyword;
    const { end } = this.previous;
    const written = words.map((word) => word.value ?? word.text).join(' ');
    const name = { text: written.trim() === '' ? 'unnamed' : written, start, end };
    if (words.length !== 1 || words[0].kind !== 'string') {
      this.report(name, 'A test starts with its name in quotes: `test "it holds up" {`.');
    }
    return name;
  }
}
