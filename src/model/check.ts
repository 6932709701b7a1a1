/**
 * What a file says a value is. A real `number` has a point as its decimal sign and a real `date` is in ISO form,
 * whatever the rules expect of text.
 */
export type ValueKind = 'text' | 'number' | 'date' | 'boolean';

export type DecimalSign = '.' | ',';

/** What each type of check does, by its `kind`. The file of each type in `language/checks/` adds its own entry. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- filled by module augmentation
export interface CheckLogics {}

export type LogicOf<Kind extends keyof CheckLogics> = {
  [Own in Kind]: Readonly<{ kind: Own } & CheckLogics[Own]>;
}[Kind];

/** Plain data, with every list and setting resolved. All text is in Unicode form NFC. */
export type CheckLogic = LogicOf<keyof CheckLogics>;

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
