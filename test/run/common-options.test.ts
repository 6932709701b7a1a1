import { testCommonOptions } from '../support/common-options.js';

testCommonOptions(['interpreter', 'scanner', 'duckdb']);
