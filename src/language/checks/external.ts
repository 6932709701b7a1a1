import { shorten } from '../../model/names.js';
import type { CheckType } from './check-type.js';

declare module '../../model/check.js' {
  interface CheckLogics {
    external: {
      description: string;
      /** Differs whenever what is judged does. */
      definition: string;
      /** Its findings belong to no one record, and any of them fails the run. */
      wholeSet: boolean;
    };
  }
}

/** A check that the program of its own format judges. The shared engines never see one. */
export const EXTERNAL: CheckType<'external'> = {
  names: [],
  describe: ({ description, wholeSet }) =>
    wholeSet
      ? { verb: 'have', rest: `no rows returned by ${shorten(description, 160)}` }
      : { verb: 'satisfy', rest: shorten(description, 160) },
  tags: ({ wholeSet }) => (wholeSet ? [] : [null]),
};
