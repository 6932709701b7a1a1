import { compileReplacer } from '../../language/patterns/replace.js';
import type { Expression } from '../../model/expression.js';
import { nameKey, offerChoices, quote } from '../../model/names.js';
import { attributeOf, elementsAt, type XmlElement } from '../../sources/xml/element.js';
import type { Problems } from '../problems.js';
import { choose } from './choose.js';
import type { Fields } from './fields.js';
import { call, text } from './make-rule.js';
import { countFault, FUNCTION_SPELLINGS, SIGNATURES, STATEFUL_FUNCTIONS } from './signatures.js';

export interface RuleInput {
  /** For StringSplit, its first output. */
  readonly value: Expression;
  /** Only StringSplit has any. */
  readonly outputs?: readonly { readonly name: string; readonly value: Expression }[];
}

/** Stands in once a fault is noted, so that what uses the input adds no second fault. */
export const FAULTY_INPUT: RuleInput = { value: text('') };

const FUNCTION = {
  attribute: 'type',
  names: Object.keys({ ...SIGNATURES, ...FUNCTION_SPELLINGS }),
  code: 'unknown-function',
};
const SPLIT_BY = {
  attribute: 'splitBy',
  names: ['Delimiter', 'FixedLength'],
  code: 'bad-attribute',
  otherwise: 'Delimiter',
};

/** Reads one `<function>`. */
export class FunctionReader {
  private readonly inputs: readonly XmlElement[];

  constructor(
    private readonly element: XmlElement,
    private readonly fields: Fields,
    private readonly problems: Problems,
  ) {
    this.inputs = elementsAt(element, 'inputs', 'input');
  }

  read(): RuleInput {
    const name = this.name();
    if (name === undefined) return FAULTY_INPUT;
    if (name === 'StringConcat') return { value: this.concat() };
    const parts = this.namedArguments(name);
    if (name === 'StringSplit') return this.split(parts[0]);
    if (name === 'StringReplace') this.checkReplacement(parts[1], parts[2]);
    return { value: call(name, ...parts) };
  }

  private name(): string | undefined {
    const type = attributeOf(this.element, 'type');
    if (STATEFUL_FUNCTIONS.some((name) => nameKey(name) === nameKey(type))) {
      const message = `${type} carries state from one record to the next, and Boomi does not document what that means in a rule. Remove the input, or put its result in a column of the data.`;
      this.problems.fault('stateful-function', this.element.place, message);
      return undefined;
    }
    const name = choose(this.element, FUNCTION, this.problems);
    return name && (FUNCTION_SPELLINGS[name] ?? name);
  }

  private namedArguments(name: string): Expression[] {
    const parameters = SIGNATURES[name];
    const given = new Map<number, Expression>();
    let hasStranger = false;
    for (const input of this.inputs) {
      const typed = attributeOf(input, 'name');
      const at = parameters.findIndex(({ names }) => names.some((one) => nameKey(one) === nameKey(typed)));
      const value = this.argument(input);
      if (at < 0) {
        const usual = parameters.map(({ names }) => names[0]);
        const advice = usual.length === 0 ? ' Remove it.' : offerChoices(typed, usual);
        const message = `${name} has no input called ${quote(typed)}.${advice}`;
        this.problems.fault('unknown-input', input.place, message);
        hasStranger = true;
      } else if (given.has(at)) {
        this.problems.fault(
          'repeated-element',
          input.place,
          `${name} is given ${quote(typed)} twice. Keep only one.`,
        );
      } else {
        given.set(at, value);
        if (value.kind === 'text') this.refuse(input, typed, parameters[at].fault?.(value.text));
      }
    }
    return parameters.map(({ names, optional }, at) => {
      if (!given.has(at) && !optional && !hasStranger)
        this.problems.fault(
          'missing-input',
          this.element.place,
          `${name} needs an input called ${quote(names[0])}. Add it.`,
        );
      return given.get(at) ?? text('');
    });
  }

  private argument(input: XmlElement): Expression {
    const [id, otherwise] = [attributeOf(input, 'uniqueId').trim(), attributeOf(input, 'default')];
    if (id === '') return text(otherwise);
    const value = this.fields.value(id, input);
    return otherwise === '' ? value : call('default', value, text(otherwise));
  }

  private concat(): Expression {
    const [delimiter, length] = ['delimiter', 'fixToLength'].map((name) => attributeOf(this.element, name));
    const parts = [text(delimiter), ...this.inputs.map((input) => this.argument(input))];
    const joined = call('StringConcat', ...parts);
    if (length.trim() === '') return joined;
    this.refuse(this.element, 'fixToLength', countFault(length));
    return call('RightTrim', joined, text(length));
  }

  private split(original: Expression): RuleInput {
    const { element, problems } = this;
    const attribute = (name: string): string => attributeOf(element, name);
    const byLength = choose(element, SPLIT_BY, problems) === 'FixedLength';
    const cut = byLength
      ? attribute('fixToLength') || attribute('value') || attribute('delimiter')
      : attribute('delimiter') || attribute('value');
    if (byLength)
      this.refuse(
        element,
        'fixToLength',
        Number(cut) === 0 ? 'Give a length of 1 or more.' : countFault(cut),
      );
    else if (cut === '') this.refuse(element, 'delimiter', 'It is empty. Give the text between the pieces.');
    const names = elementsAt(element, 'outputs', 'output').map((output) => attributeOf(output, 'name'));
    if (names.length === 0) {
      problems.fault('unknown-output', element.place, 'StringSplit has no <output>. Add one for each piece.');
      return FAULTY_INPUT;
    }
    const splitter = byLength ? 'splitByLength' : 'splitByDelimiter';
    const outputs = names.map((name, at) => ({
      name,
      value: call(splitter, original, text(cut), text(`${names.length}`), text(`${at}`)),
    }));
    return { value: outputs[0].value, outputs };
  }

  private checkReplacement(pattern: Expression, replacement: Expression): void {
    if (pattern.kind !== 'text' || replacement.kind !== 'text') return;
    // A faulty pattern has been reported as such.
    if (typeof compileReplacer(pattern.text, '') === 'string') return;
    const replacer = compileReplacer(pattern.text, replacement.text);
    if (typeof replacer === 'string') this.refuse(this.element, 'String to Replace', replacer);
  }

  private refuse({ place }: XmlElement, name: string, fault: string | undefined): void {
    if (fault !== undefined)
      this.problems.fault('bad-argument', place, `${quote(name)} cannot be used. ${fault}`);
  }
}
