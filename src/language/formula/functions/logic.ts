import { isBlank } from '../../../model/blank.js';
import { Decimal } from '../../values/decimal.js';
import { DateValue } from '../date-value.js';
import { coerce, ErrorValue } from '../value.js';
import { eager, folding, type FormulaFunction, lazy } from './definition.js';
import { anything, logical, optional } from './parameters.js';

const TEST = logical('test');
const VALUE = anything('value');

export const LOGIC_FUNCTIONS: readonly FormulaFunction[] = [
  folding('AND', TEST, (_, next) => next, false),
  folding('OR', TEST, (_, next) => next, true),
  eager('NOT', [TEST], (test) => !test),
  lazy(
    'IF',
    [TEST, anything('then'), optional(anything('otherwise'), false)],
    ([test, then, otherwise]) =>
      (inputs) => {
        const truth = test(inputs);
        return truth === true ? then(inputs) : truth === false ? otherwise(inputs) : truth;
      },
  ),
  lazy('IFERROR', [VALUE, anything('otherwise')], ([value, otherwise]) => (inputs) => {
    const result = value(inputs);
    return result instanceof ErrorValue ? otherwise(inputs) : result;
  }),
  lazy(
    'ISERROR',
    [VALUE],
    ([value]) =>
      (inputs) =>
        value(inputs) instanceof ErrorValue,
  ),
  lazy('ISBLANK', [VALUE], ([value]) => (inputs) => {
    const result = value(inputs);
    return typeof result === 'string' && isBlank(result);
  }),
  lazy('ISNUMBER', [VALUE], ([value], decimal) => (inputs) => {
    const result = value(inputs);
    // ISNUMBER(DATEVALUE(value)) is how Excel asks whether text is a date. A date in the data is no number.
    if (result instanceof DateValue) return result.written === null;
    return !(result instanceof ErrorValue) && coerce(result, decimal) instanceof Decimal;
  }),
];
