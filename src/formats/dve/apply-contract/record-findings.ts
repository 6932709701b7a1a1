import type { SqlRow } from '../../../backends/connection.js';
import { EdqCheckError } from '../../../model/error.js';
import type { Finding } from '../../../model/finding.js';
import {
  type Dataset,
  type ErrorDetail,
  fieldRuleId,
  RECORD_INDEX,
  USUAL_ERRORS,
} from '../contract/contract.js';
import { type Failure, rawValue, valueAsText } from '../fields/field-judge.js';
import { compileTemplate, type Template, TemplateError, valueFromJson } from '../templates/template.js';
import { detailOf, type FieldAnswers } from './field-answers.js';

const ERROR_VALUE = '__error_value';

/** Turns rows of a raw table into findings. */
export class RecordFindings {
  private readonly templates = new Map<string, Template | string>();
  private readonly positions: ReadonlyMap<string, number>;

  constructor(
    private readonly dataset: Dataset,
    private readonly answers: readonly FieldAnswers[],
  ) {
    this.positions = new Map(dataset.fields.map(({ name }, position) => [name, position]));
  }

  of(row: SqlRow, input: string): Finding[] {
    const { dataset } = this;
    const [record, line, ...values] = row as [number, number, ...(string | null)[]];
    const keyEntries = dataset.keys.map(({ name, column }) => [name, values[column] ?? ''] as const);
    const key = keyEntries.length === 0 ? null : Object.fromEntries(keyEntries);
    return this.answers.flatMap(({ field, judge }, position) =>
      judge(values[position]).failures.map((failure) => {
        const { location, category, value } = failure;
        const detail = detailOf(dataset, failure);
        return {
          input,
          record,
          line,
          key,
          ruleId: fieldRuleId(dataset.name, field.name),
          label: null,
          attribute: location
            .map((step, at) => (typeof step === 'number' ? `[${step}]` : at === 0 ? step : `.${step}`))
            .join(''),
          column: location.findLast((step) => typeof step === 'string') ?? field.name,
          value: value === null ? null : valueAsText(value),
          code: detail.code,
          severity: detail.informational ? 'warning' : detail.level,
          message: this.messageOf(detail, failure, record, values),
          entity: detail.reportingEntity ?? dataset.name,
          category,
        };
      }),
    );
  }

  private messageOf(
    { message, place }: ErrorDetail,
    failure: Failure,
    record: number,
    values: readonly (string | null)[],
  ): string {
    if (message === null) return failure.warning ?? USUAL_ERRORS[failure.category].message;
    const template = this.templates.get(message) ?? compileTemplate(message);
    this.templates.set(message, template);
    if (typeof template === 'string') return message;
    const variables = new Map([
      [ERROR_VALUE, valueFromJson(failure.value)],
      [RECORD_INDEX, BigInt(record)],
    ]);
    for (const name of template.names) {
      const position = this.positions.get(name);
      if (position !== undefined)
        variables.set(name, valueFromJson(rawValue(this.dataset.fields[position], values[position])));
    }
    try {
      return template.render(variables);
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      throw new EdqCheckError('bad-template', `${place}, for record ${record}: ${error.message}`);
    }
  }
}
