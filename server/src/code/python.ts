import type { SyntaxNode } from '@lezer/common';
import { parser } from '@lezer/python';
import { unescape, type Argument, type Node, type Parameter, type Shape } from './tree';

/** IPython's `%magic` and `!command` lines, which are not Python. */
const MAGIC = /^[ \t]*[%!]+[a-z].*$/gm;
const CD_MAGIC = /^[ \t]*%cd[ \t]+(?:-q[ \t]+)?["']?(.*?)["']?[ \t]*$/gm;
const OPENING_QUOTE = /^([a-z]*)("""|'''|["'])/i;
const NOTHING: Shape = { kind: 'other', children: [] };

type Place = Pick<SyntaxNode, 'from' | 'to'>;

function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling)
    if (child.name !== 'Comment' && child.name !== 'TypeDef') children.push(child);
  return children;
}

/** Keywords and punctuation are named by their own text. */
const isOperand = ({ name }: SyntaxNode) => /^[A-Z]/.test(name) && !name.endsWith('Op');
const operandsOf = (node: SyntaxNode) => childrenOf(node).filter(isOperand);

function splitAt(nodes: readonly SyntaxNode[], separator: string): SyntaxNode[][] {
  const groups: SyntaxNode[][] = [[]];
  for (const node of nodes) {
    if (node.name === separator) groups.push([]);
    else groups.at(-1)!.push(node);
  }
  return groups;
}

/** The items between a pair of brackets. */
const itemsOf = (list: SyntaxNode | null) =>
  list ? splitAt(childrenOf(list).slice(1), ',').filter((item) => item.some(isOperand)) : [];

class PythonCell {
  constructor(
    private readonly text: string,
    private readonly cell: number,
  ) {}

  private convert = (node: SyntaxNode | null | undefined): Node =>
    node ? this.at(node, this.shapeOf(node)) : this.at({ from: 0, to: 0 }, NOTHING);

  private at({ from, to }: Place, shape: Shape): Node {
    return { ...shape, span: { cell: this.cell, start: from, end: to } };
  }

  private source = ({ from, to }: SyntaxNode) => this.text.slice(from, to);

  private shapeOf(node: SyntaxNode): Shape {
    const operands = operandsOf(node);
    const all = () => operands.map(this.convert);
    switch (node.name) {
      case 'String':
      case 'FormatString':
        return this.string(node);
      case 'Number':
        return { kind: 'text', text: this.source(node) };
      case 'VariableName':
        return { kind: 'name', name: this.source(node) };
      case 'ContinuedString':
        return { kind: 'concatenation', parts: all() };
      case 'ParenthesizedExpression':
      case 'ArrayExpression':
      case 'TupleExpression':
      case 'SetExpression':
        return { kind: 'oneOf', options: all() };
      case 'ConditionalExpression':
        return { kind: 'oneOf', options: [operands[0], operands[2]].map(this.convert) };
      case 'MemberExpression':
        return this.member(operands);
      case 'CallExpression':
        return { kind: 'call', callee: this.convert(operands[0]), args: this.args(node) };
      case 'BinaryExpression':
        return this.operation(node, operands);
      case 'DictionaryExpression':
        return this.dictionary(node);
      case 'AssignStatement':
        return { kind: 'other', children: this.assignments(node) };
      case 'UpdateStatement':
        return { kind: 'assignment', target: all()[0], value: this.update(node, operands) };
      case 'ForStatement':
      case 'ArrayComprehensionExpression':
      case 'DictionaryComprehensionExpression':
      case 'ComprehensionExpression':
        return this.loop(node);
      case 'WithStatement':
        return this.withItems(node);
      case 'IfStatement':
        return this.conditional(node, operands);
      case 'FunctionDefinition':
      case 'LambdaExpression':
        return this.definition(node, operands);
      case 'ClassDefinition':
        return this.classBody(node);
      case 'ReturnStatement':
        return { kind: 'return', value: this.convert(operands.length === 1 ? operands[0] : null) };
      default:
        return { kind: 'other', children: all() };
    }
  }

  private string(node: SyntaxNode): Shape {
    const source = this.source(node);
    const [opening = '', prefix = '', quote = ''] = OPENING_QUOTE.exec(source) ?? [];
    if (source.length < opening.length + quote.length || !source.endsWith(quote)) return NOTHING;
    const literal = (from: number, to: number): Shape => {
      const written = this.text.slice(from, to);
      return { kind: 'text', text: /r/i.test(prefix) ? written : unescape(written) };
    };
    let from = node.from + opening.length;
    const end = node.to - quote.length;
    if (node.name === 'String') return literal(from, end);

    const parts: Node[] = [];
    for (const field of node.getChildren('FormatReplacement')) {
      // A format, as in {run:03d}, changes the text in ways that are not worked out.
      const [value, ...formats] = operandsOf(field);
      parts.push(this.at({ from, to: field.from }, literal(from, field.from)));
      parts.push(this.convert(formats.length === 0 ? value : null));
      from = field.to;
    }
    parts.push(this.at({ from, to: end }, literal(from, end)));
    return { kind: 'concatenation', parts };
  }

  private member([object, property]: SyntaxNode[]): Shape {
    const target = this.convert(object);
    if (property?.name === 'PropertyName')
      return { kind: 'member', target, name: this.source(property) };
    const keys = property ? operandsOf(property).map(this.convert) : [];
    return keys.length === 1 && keys[0].kind === 'text' && !property.getChild(':')
      ? { kind: 'member', target, name: keys[0].text }
      : { kind: 'other', children: [target, ...keys] };
  }

  private args(call: SyntaxNode): Argument[] {
    return itemsOf(call.getChild('ArgList')).map((item) => {
      const operands = item.filter(isOperand);
      if (item[1]?.name === 'AssignOp')
        return { name: this.source(item[0]), value: this.convert(operands[1]) };
      const children = operands.map(this.convert);
      const isPlain = operands.length === 1 && operands[0] === item[0];
      return { value: isPlain ? children[0] : this.at(call, { kind: 'other', children }) };
    });
  }

  private operation(node: SyntaxNode, [left, right]: SyntaxNode[]): Shape {
    const sign = childrenOf(node)[1];
    const operator = sign ? this.source(sign).replace(/(?<=^[+/])=$/, '') : '';
    if (operator === '+') return { kind: 'concatenation', parts: [left, right].map(this.convert) };
    if (operator === 'or') return { kind: 'oneOf', options: [left, right].map(this.convert) };
    const isFormat = operator === '%' && right?.name === 'TupleExpression';
    const values = [left, ...(isFormat ? operandsOf(right) : [right])];
    return this.callOf(node, operator, ...values.map(this.convert));
  }

  /** `count += 1` adds, and runs any number of times, so only text is followed. */
  private update(node: SyntaxNode, operands: SyntaxNode[]): Node {
    return this.at(node, operands[1]?.name === 'Number' ? NOTHING : this.operation(node, operands));
  }

  private dictionary(node: SyntaxNode): Shape {
    const fields = itemsOf(node).map((item) => {
      const [key, value] = item.filter(isOperand).map(this.convert);
      return { name: key.kind === 'text' ? key.text : '', value: value ?? key };
    });
    return { kind: 'record', fields };
  }

  /** Several targets get values one for one, or else unknown ones. */
  private bind(node: SyntaxNode, targets: SyntaxNode[], values: SyntaxNode[]): Node[] {
    const isPaired = targets.length === values.length;
    const assignments = targets.map((target, index) =>
      this.at(node, {
        kind: 'assignment',
        target: this.convert(target),
        value: this.convert(isPaired ? values[index] : null),
      }),
    );
    return isPaired ? assignments : [...values.map(this.convert), ...assignments];
  }

  private assignments(node: SyntaxNode): Node[] {
    const sides = splitAt(childrenOf(node), 'AssignOp').map((side) => side.filter(isOperand));
    return sides.slice(0, -1).flatMap((targets) => this.bind(node, targets, sides.at(-1)!));
  }

  /** A loop's variable is any one of its items. A comprehension's result comes before its loops. */
  private loop(node: SyntaxNode): Shape {
    const [result, ...clauses] = splitAt(childrenOf(node), 'for');
    const children = clauses.flatMap((clause) => {
      const [targets, rest = []] = splitAt(clause, 'in').map((side) => side.filter(isOperand));
      return [...this.bind(node, targets, rest.slice(0, 1)), ...rest.slice(1).map(this.convert)];
    });
    return {
      kind: 'other',
      children: [...children, ...result.filter(isOperand).map(this.convert)],
    };
  }

  private withItems(node: SyntaxNode): Shape {
    const items = splitAt(childrenOf(node).slice(0, -1), ',').flatMap((item) => {
      const [values, targets = []] = splitAt(item, 'as').map((side) => side.filter(isOperand));
      return this.bind(node, targets, values);
    });
    const children = [...items, this.convert(node.lastChild)];
    if (!/\bchdir\(/.test(this.text.slice(node.from, node.lastChild?.from)))
      return { kind: 'other', children };
    // contextlib's `chdir` goes back at the end of the block.
    const target = this.at(node, { kind: 'name', name: `directory at ${node.from}` });
    const save = this.at(node, { kind: 'assignment', target, value: this.callOf(node, 'getcwd') });
    return { kind: 'other', children: [save, ...children, this.callOf(node, 'chdir', target)] };
  }

  private callOf(place: Place, name: string, ...values: Node[]): Node {
    const callee = this.at(place, { kind: 'name', name });
    return this.at(place, { kind: 'call', callee, args: values.map((value) => ({ value })) });
  }

  /** The statements, with each `%cd` of the cell as it was `written` in its place among them. */
  program(top: SyntaxNode, written: string): Node {
    const changes = [...written.matchAll(CD_MAGIC)].map(({ index, 1: folder }) => {
      const place = { from: index, to: index };
      const isPlain = !/^-|[{$]/.test(folder);
      return this.callOf(
        place,
        'chdir',
        this.at(place, isPlain ? { kind: 'text', text: folder } : NOTHING),
      );
    });
    const statements = [...operandsOf(top).map(this.convert), ...changes];
    return this.at(top, {
      kind: 'other',
      children: statements.sort((a, b) => a.span.start - b.span.start),
    });
  }

  private conditional(node: SyntaxNode, operands: SyntaxNode[]): Shape {
    const conditions = operands.filter(({ name }) => name !== 'Body').map(this.convert);
    const arms = [...node.getChildren('Body'), ...(node.getChild('else') ? [] : [null])];
    const branches = this.at(node, { kind: 'branches', arms: arms.map(this.convert) });
    return { kind: 'other', children: [...conditions, branches] };
  }

  private definition(node: SyntaxNode, operands: SyntaxNode[]): Shape {
    const list = node.getChild('ParamList');
    const parameters = splitAt(list ? childrenOf(list) : [], ',').flatMap((item): Parameter[] => {
      const [name, byDefault] = item.filter(isOperand);
      if (!name || /^(self|cls)$/.test(this.source(name))) return [];
      return [{ name: this.source(name), byDefault: byDefault && this.convert(byDefault) }];
    });
    const own = node.name === 'FunctionDefinition' ? this.source(operands[0] ?? node) : '';
    // A constructor is called by the name of its class.
    const owner = own === '__init__' && node.parent?.parent?.getChild('VariableName');
    const name = owner ? this.source(owner) : own;
    return { kind: 'function', name, parameters, body: this.convert(operands.at(-1)) };
  }

  /** A class's own variables are members of `self`. */
  private classBody(node: SyntaxNode): Shape {
    const self = this.at(node, { kind: 'name', name: 'self' });
    const body = this.convert(node.getChild('Body'));
    const asMembers = (statement: Node): Node[] => {
      if (statement.kind === 'other') return statement.children.flatMap(asMembers);
      if (statement.kind !== 'assignment' || statement.target.kind !== 'name') return [statement];
      const value = statement.target;
      const target: Node = { ...value, kind: 'member', target: self };
      return [statement, { ...statement, target, value }];
    };
    const scope = this.at(node, { kind: 'other', children: asMembers(body) });
    return { kind: 'function', name: '', parameters: [], body: scope };
  }
}

export function parsePython(text: string, cell: number): Node {
  const python = text.replace(MAGIC, (line) => ' '.repeat(line.length));
  return new PythonCell(python, cell).program(parser.parse(python).topNode, text);
}
