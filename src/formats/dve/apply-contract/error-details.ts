import type { Failure } from '../fields/field-judge.js';
import { type Dataset, type ErrorDetail, USUAL_ERRORS } from '../contract/contract.js';

export function detailOf({ errorDetails, place }: Dataset, { location, category }: Failure): ErrorDetail {
  const path = location.filter((step) => typeof step === 'string').join('.');
  const usual = { code: USUAL_ERRORS[category].code, message: null, reportingEntity: null, place };
  const detail = errorDetails.get(path)?.[category] ?? { ...usual, level: 'record', informational: false };
  return category === 'Wrong format' ? { ...detail, level: 'record', informational: true } : detail;
}

/** The entity, if any, that loses the record at the end of the run. */
export function removesFrom(
  { name }: Dataset,
  { level, informational, reportingEntity }: ErrorDetail,
): string[] {
  return level === 'record' && !informational ? [reportingEntity ?? name] : [];
}
