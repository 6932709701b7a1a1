/** A record broke a rule. A field that does not apply is null. */
export interface Finding {
  readonly input: string | null;
  /** Counts data records from 1. */
  readonly record: number | null;
  /** Where the record starts in its file, or its row in a sheet. */
  readonly line: number | null;
  readonly key: Readonly<Record<string, string>> | null;
  readonly ruleId: string;
  readonly label: string | null;
  readonly attribute: string | null;
  readonly column: string | null;
  readonly value: string | null;
  readonly code: string | null;
  readonly severity: string | null;
  readonly message: string;
  /** These two are only for a format that reads an input into entities. */
  readonly entity?: string;
  readonly category?: string;
}

/** The rule id, code and severity of a record that cannot be read. */
export const STRUCTURE = '@structure';

/** A fault of the file's, to be filled in. Spreading it keeps the fields of every finding in one order. */
export const STRUCTURE_FINDING: Finding = {
  input: null,
  record: null,
  line: null,
  key: null,
  ruleId: STRUCTURE,
  label: null,
  attribute: null,
  column: null,
  value: null,
  code: STRUCTURE,
  severity: STRUCTURE,
  message: '',
};
