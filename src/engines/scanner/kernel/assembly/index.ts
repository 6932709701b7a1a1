export * from './layout';
export { gatherBits, scanColumn } from './scan';
export { mark, splitPlain } from './split';
export { forgetWideSteps, noteWideStep } from './wide-steps';
