import type { CheckType } from './check-type.js';

export const PRESENCE_CHECKS: readonly CheckType[] = [
  { name: 'No Data Check', options: [], read: () => ({ kind: 'population', populated: false }) },
  { name: 'Population Check', options: [], read: () => ({ kind: 'population', populated: true }) },
  { name: 'Fail', options: [], read: () => ({ kind: 'fail' }) },
];
