export * from './layout';
export { gatherBits, scanColumn } from './scan';
export { mark, splitPlain } from './split';
