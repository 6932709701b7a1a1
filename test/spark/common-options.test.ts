import { testCommonOptions } from '../support/common-options.js';
import { ADDRESS } from './same.js';

testCommonOptions([ADDRESS]);
