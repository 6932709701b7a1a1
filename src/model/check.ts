/** What a check does, with every list and setting resolved. All text is in Unicode form NFC. */
export type CheckLogic =
  | { readonly kind: 'population'; readonly populated: boolean }
  | { readonly kind: 'fail' }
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
      readonly anywhere: boolean;
      readonly forbidden: boolean;
    }
  | { readonly kind: 'script'; readonly source: string };

export type LogicOf<Kind extends CheckLogic['kind']> = Extract<CheckLogic, { kind: Kind }>;

/** One object for each check, however many rules and conditions use it. */
export interface Check {
  readonly name: string;
  /** Null for a check that needs no definition, such as `Fail`. */
  readonly place: string | null;
  readonly logic: CheckLogic;
}
