import type { Expression } from './expression.js';
import type { UserSql } from './user-sql.js';
import type { DecimalSign } from './value-kind.js';

/** What a check does, with every list and setting resolved. All text is in Unicode form NFC. */
export type CheckLogic =
  | { readonly kind: 'population'; readonly populated: boolean }
  | { readonly kind: 'fail' }
  /** Judged by a step of the rule set's pipeline. */
  | {
      readonly kind: 'pipeline';
      readonly description: string;
      /** Differs whenever what is judged does. */
      readonly definition: string;
      /** Its findings belong to no one record, and any of them fails the run. */
      readonly wholeSet: boolean;
    }
  | { readonly kind: 'length'; readonly bound: 'min' | 'max'; readonly length: number }
  | { readonly kind: 'characters'; readonly characters: string; readonly forbidden: boolean }
  | {
      readonly kind: 'list';
      readonly entries: readonly string[];
      readonly ignoreCase: boolean;
      readonly forbidden: boolean;
    }
  | {
      readonly kind: 'regex';
      /** In Java's syntax. */
      readonly patterns: readonly string[];
      /** Stands in for the patterns when the value is a real date or time. */
      readonly ofRealDate?: string;
      readonly anywhere: boolean;
      readonly forbidden: boolean;
    }
  | { readonly kind: 'script'; readonly source: string }
  | {
      readonly kind: 'formula';
      readonly source: string;
      readonly expression: Expression;
      readonly decimal: DecimalSign;
    }
  | {
      readonly kind: 'number';
      /** In plain decimal digits, with a point. */
      readonly least: string | null;
      readonly greatest: string | null;
      readonly places: number | null;
      readonly decimal: DecimalSign;
    }
  | {
      readonly kind: 'date';
      readonly format: string;
      /** As `yyyy-MM-dd`, or `today`. */
      readonly earliest: string | null;
      readonly latest: string | null;
    }
  | { readonly kind: 'format'; readonly format: string }
  | { readonly kind: 'unique'; readonly others: readonly string[] }
  | {
      readonly kind: 'lookup';
      readonly reference: ReferenceData;
      /** A null tag stands for the attribute that the check is applied to. */
      readonly pairs: readonly { readonly tag: string | null; readonly column: string }[];
    }
  | {
      readonly kind: 'sql';
      readonly sql: UserSql;
      /** The names in it that may be attributes or columns. */
      readonly names: readonly string[];
      readonly references: readonly ReferenceData[];
      readonly readsValue: boolean;
    };

/** A table in a file, which is read only when a run needs it. */
export interface ReferenceData {
  readonly name: string;
  readonly path: string;
}

export type LogicOf<Kind extends CheckLogic['kind']> = Extract<CheckLogic, { kind: Kind }>;

/** One object for each check, however many rules and conditions use it. */
export interface Check {
  readonly name: string;
  /** Null for a check that needs no definition, such as `Fail`. */
  readonly place: string | null;
  readonly logic: CheckLogic;
}
