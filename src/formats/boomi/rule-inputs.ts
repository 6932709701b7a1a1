import type { Expression } from '../../model/expression.js';
import { nameKey, offerChoices, quote, quoteAll } from '../../model/names.js';
import type { MessagePart } from '../../model/rule-set.js';
import { attributeOf, elementsAt, type XmlElement } from '../../sources/xml/element.js';
import type { Problems } from '../problems.js';
import { choose, onlyChildren } from './choose.js';
import type { Fields } from './fields.js';
import { FAULTY_INPUT, FunctionReader, type RuleInput } from './function-input.js';
import { text } from './make-rule.js';

const INPUT_TYPE = { attribute: 'type', names: ['Field', 'Function'], code: 'unknown-type' };
const OPERAND_TYPE = { ...INPUT_TYPE, names: [...INPUT_TYPE.names, 'Static'] };

/** The keyed inputs of one business rule, and what refers to them. */
export class RuleInputs {
  private readonly byKey = new Map<string, RuleInput>();

  constructor(
    rule: XmlElement,
    private readonly fields: Fields,
    private readonly problems: Problems,
  ) {
    for (const element of elementsAt(rule, 'inputs').flatMap((list) =>
      onlyChildren(list, ['input'], problems),
    )) {
      const key = attributeOf(element, 'key').trim();
      if (key === '' || this.byKey.has(key)) {
        const problem =
          key === '' ? 'This input has no key.' : `Another input of this rule has the key ${quote(key)}.`;
        problems.fault('bad-key', element.place, `${problem} Give each input a number of its own.`);
      }
      this.byKey.set(key, this.read(element));
    }
  }

  /** The value of a `<firstInput>` or `<secondInput>`. */
  operand(element: XmlElement): Expression {
    const type = choose(element, OPERAND_TYPE, this.problems);
    const value = attributeOf(element, 'value');
    if (type === undefined || type === 'Static') return text(value);
    const given = attributeOf(element, 'key').trim();
    // DataHub writes key="0" where it means none.
    const key = given === '' || (given === '0' && !this.byKey.has(given)) ? value.trim() || given : given;
    const input = this.byKey.get(key);
    if (input === undefined) this.problems.fault('unknown-key', element.place, this.noInput(key));
    return this.output(input ?? FAULTY_INPUT, element);
  }

  /** The parts of an `<errorMessage>`, on one line. */
  message({ text: typed, place }: XmlElement): MessagePart[] {
    const line = typed
      .split('\n')
      .map((part) => part.trim())
      .filter(Boolean)
      .join(' ');
    return line.split(/\{(\d+)\}/).flatMap((part, index): MessagePart[] => {
      if (index % 2 === 0) return part === '' ? [] : [{ kind: 'text', text: part }];
      const input = this.byKey.get(part);
      if (input !== undefined) return [{ kind: 'expression', expression: input.value }];
      this.problems.warn('unknown-key', place, `The message shows {${part}} as typed. ${this.noInput(part)}`);
      return [{ kind: 'text', text: `{${part}}` }];
    });
  }

  private read(element: XmlElement): RuleInput {
    const type = choose(element, INPUT_TYPE, this.problems);
    if (type === undefined) return FAULTY_INPUT;
    if (type === 'Field')
      return { value: this.fields.value(attributeOf(element, 'fieldUniqueId').trim(), element) };
    const definition = elementsAt(element, 'function').at(0);
    if (definition !== undefined) return new FunctionReader(definition, this.fields, this.problems).read();
    this.problems.fault(
      'unknown-function',
      element.place,
      'This input is of type Function but holds no <function>. Add one.',
    );
    return FAULTY_INPUT;
  }

  private output({ value, outputs }: RuleInput, operand: XmlElement): Expression {
    const wanted = attributeOf(operand, 'outputFieldName');
    if (outputs === undefined || (wanted === '' && outputs.length === 1)) return value;
    const output =
      outputs.find(({ name }) => name === wanted) ??
      outputs.find(({ name }) => nameKey(name) === nameKey(wanted));
    if (output !== undefined) return output.value;
    const problem =
      wanted === ''
        ? 'This operand needs an outputFieldName.'
        : `StringSplit has no output called ${quote(wanted)}.`;
    const names = outputs.map(({ name }) => name);
    this.problems.fault('unknown-output', operand.place, problem + offerChoices(wanted, names));
    return value;
  }

  private noInput(key: string): string {
    const advice =
      this.byKey.size === 0 ? 'Add one to <inputs>.' : `Use one of ${quoteAll([...this.byKey.keys()])}.`;
    return `${key === '' ? 'This operand has no key.' : `The rule has no input with the key ${quote(key)}.`} ${advice}`;
  }
}
