import { checkpoint } from '../base/cancellation';
import type { Directory } from './directory';
import {
  accessBy,
  changesDirectory,
  isNumeric,
  libraryFunction,
  pathProperty,
  UNKNOWN,
} from './library';
import type { Mentions } from './mentions';
import { nameOf, type Node, type Span } from './tree';
import { combinations, union, UNKNOWN_VALUE, type Value } from './values';

/** What holds across functions: their arguments and results, and the members of objects. */
export type Facts = Map<string, Value>;

type NodeOf<Kind> = Extract<Node, { kind: Kind }>;

interface Scope {
  readonly variables: Map<string, Value>;
  readonly outer?: Scope;
  readonly functionName?: string;
}

/** A member with such a name is taken to be the same on whatever object it is read from. */
const PLACE_NAME = /dir|path|folder|file|root|out|csv/i;
const OWN_OBJECT = /^(self|cls|this)$/;

export const memberKey = (owner: string, name: string) =>
  `${OWN_OBJECT.test(owner) ? 'self' : owner}.${name}`;
const argumentKey = (callee: string, which: string | number) => `${callee}(${which})`;
const resultKey = (callee: string) => `${callee}()`;
/** The working directory when a function is called, and after one that changes it. */
const entryKey = (callee: string) => `${callee}() starts in`;
const exitKey = (callee: string) => `${callee}() ends in`;

function lookUp(scope: Scope | undefined, name: string): Value {
  return scope ? (scope.variables.get(name) ?? lookUp(scope.outer, name)) : UNKNOWN_VALUE;
}

/** One pass over a program, in order, that works out the texts which its expressions may give. */
export class Trace {
  readonly learnt: Facts = new Map();
  /** A body runs after the code around it, and so sees variables that are set below it. */
  private readonly bodies: (() => void)[] = [];

  /** `known` is what the pass before this one learnt. */
  constructor(
    private readonly mentions: Mentions,
    private readonly directory: Directory,
    private readonly known: Facts,
  ) {}

  run(cells: readonly Node[], variables: Map<string, Value>): void {
    for (const cell of cells) this.evaluate(cell, { variables });
    const last = this.directory.now;
    for (const body of this.bodies) {
      checkpoint();
      this.directory.now = last;
      body();
    }
  }

  private learn(key: string, value: Value): void {
    this.learnt.set(key, union([this.learnt.get(key), value]));
  }

  private evaluate(node: Node, scope: Scope): Value {
    const each = (nodes: readonly Node[]) => nodes.map((child) => this.evaluate(child, scope));
    switch (node.kind) {
      case 'text':
        return this.build(node.span, [], () => node.text);
      case 'concatenation':
        return this.build(node.span, each(node.parts), (texts) =>
          texts.every(isNumeric) ? UNKNOWN : texts.join(''),
        );
      case 'name':
        return this.mentions.used(node.span, lookUp(scope, node.name));
      case 'oneOf':
        return union(each(node.options));
      case 'member':
        return this.member(node, scope);
      case 'call':
        return this.call(node, scope);
      case 'assignment':
        this.assign(node, scope);
        break;
      case 'function':
        this.define(node, scope);
        break;
      case 'return':
        this.learn(resultKey(scope.functionName ?? ''), this.evaluate(node.value, scope));
        break;
      case 'branches':
        this.branch(node, scope);
        break;
      case 'record':
        each(node.fields.map(({ value }) => value));
        break;
      case 'other':
        each(node.children);
    }
    return UNKNOWN_VALUE;
  }

  private build(span: Span, inputs: readonly Value[], make: (texts: string[]) => string): Value {
    const results = combinations(inputs).map((parts) => ({
      text: make(parts.map(({ text }) => text)),
      parts,
    }));
    return this.mentions.built(span, results);
  }

  private memberOf(owner: string, name: string): Value | undefined {
    const onAnyObject = PLACE_NAME.test(name) ? this.known.get(memberKey('self', name)) : undefined;
    return this.known.get(memberKey(owner, name)) ?? onAnyObject;
  }

  private member({ target, name, span }: NodeOf<'member'>, scope: Scope): Value {
    const object = this.evaluate(target, scope);
    const property = pathProperty(name, nameOf(target));
    const ofPath = property && this.build(span, [object], ([path]) => property(path));
    return this.mentions.used(span, this.memberOf(nameOf(target), name) ?? ofPath ?? UNKNOWN_VALUE);
  }

  private call({ callee, args, span }: NodeOf<'call'>, scope: Scope): Value {
    const name = nameOf(callee);
    const receiver = callee.kind === 'member' ? callee.target : callee;
    const self = callee.kind === 'name' ? UNKNOWN_VALUE : this.evaluate(receiver, scope);
    const values = args.map(({ value }) => this.evaluate(value, scope));
    const texts = values.map(([{ text }]) => text);
    const named = (wanted: string) => values[args.findIndex((arg) => arg.name === wanted)];

    const access = accessBy(name, texts);
    if (access) for (const value of [self, ...values]) this.mentions.accessed(value, access, span);
    values.forEach((value, index) =>
      this.learn(argumentKey(name, args[index].name ?? index), value),
    );

    this.followDirectory(name, values[0]);

    if (name === 'add_argument') {
      const option = texts.find((text) => text.startsWith('--')) ?? texts[0] ?? '';
      const member = named('dest')?.[0].text ?? option.replace(/^-+/, '').replaceAll('-', '_');
      for (const owner of ['args', 'self']) this.learn(memberKey(owner, member), named('default'));
    }
    if (name === 'get') return union([this.memberOf(nameOf(receiver), texts[0] ?? ''), values[1]]);
    if (name === 'c' || name === 'sorted' || name === 'list') return union(values);

    const run = libraryFunction(name);
    if (!run) return this.known.get(resultKey(name)) ?? UNKNOWN_VALUE;
    return this.build(span, [self, ...values], ([self, ...given]) =>
      run({
        self,
        args: given.filter((_, index) => args[index].name === undefined),
        named: new Map(given.map((text, index) => [args[index].name ?? '-', text])),
        folder: this.directory.only,
        variable(variable) {
          const [only, ...others] = lookUp(scope, variable);
          return others.length === 0 ? only.text : UNKNOWN;
        },
      }),
    );
  }

  private followDirectory(callee: string, argument: Value = UNKNOWN_VALUE): void {
    const { directory } = this;
    if (changesDirectory(callee)) return directory.change(argument);
    if (callee === '') return;
    this.learn(entryKey(callee), directory.now);
    directory.becomeAnyOf([this.known.get(exitKey(callee)) ?? directory.now]);
  }

  private assign({ target, value }: NodeOf<'assignment'>, scope: Scope): void {
    if (value.kind === 'record') {
      for (const { name, value: field } of value.fields) {
        const { span } = field;
        const member: Node = { kind: 'member', target, name, span };
        this.assign({ kind: 'assignment', target: member, value: field, span }, scope);
      }
    }
    const result = value.kind === 'record' ? UNKNOWN_VALUE : this.evaluate(value, scope);
    if (target.kind === 'name') scope.variables.set(target.name, result);
    if (target.kind === 'member') this.learn(memberKey(nameOf(target.target), target.name), result);
    if (target.kind === 'oneOf')
      for (const option of target.options) scope.variables.set(nameOf(option), UNKNOWN_VALUE);
  }

  /** A parameter is whatever the program passes for it, or its default. */
  private define({ name, parameters, body }: NodeOf<'function'>, outer: Scope): void {
    const given = (which: string | number) =>
      name === '' ? undefined : this.known.get(argumentKey(name, which));
    const variables = new Map(
      parameters.map(({ name, byDefault }, index) => [
        name,
        union([given(index), given(name), byDefault && this.evaluate(byDefault, outer)]),
      ]),
    );
    this.bodies.push(() => {
      const { directory } = this;
      directory.becomeAnyOf([this.known.get(entryKey(name)) ?? directory.now]);
      const before = directory.only;
      this.evaluate(body, { variables, outer, functionName: name });
      if (directory.only !== before) this.learn(exitKey(name), directory.now);
    });
  }

  private branch({ arms }: NodeOf<'branches'>, scope: Scope): void {
    const { directory } = this;
    const before = directory.now;
    const after: Value[] = [];
    const scopes = arms.map((arm) => {
      const inner = { ...scope, variables: new Map<string, Value>(), outer: scope };
      directory.now = before;
      this.evaluate(arm, inner);
      after.push(directory.now);
      return inner;
    });
    directory.becomeAnyOf(after);
    for (const name of new Set(scopes.flatMap(({ variables }) => [...variables.keys()])))
      scope.variables.set(name, union(scopes.map((inner) => lookUp(inner, name))));
  }
}
