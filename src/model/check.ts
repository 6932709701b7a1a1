/** What each type of check does, by its `kind`. The file of each type in `language/checks/` adds its own entry. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- filled by module augmentation
export interface CheckLogics {}

export type LogicOf<Kind extends keyof CheckLogics> = { readonly kind: Kind } & Readonly<CheckLogics[Kind]>;

/** Plain data, with every list and setting resolved. All text is in Unicode form NFC. */
export type CheckLogic = { [Kind in keyof CheckLogics]: LogicOf<Kind> }[keyof CheckLogics];

/** A table in a file, which is read only when a run needs it. */
export interface ReferenceData {
  readonly name: string;
  readonly path: string;
}

/** One object for each check, however many rules and conditions use it. */
export interface Check {
  readonly name: string;
  /** Null for a check that needs no definition, such as `Fail`. */
  readonly place: string | null;
  readonly logic: CheckLogic;
}
