import { type Diagnostic, EdqCheckError } from '../../../model/error.js';
import type { ByteWindow } from '../../../sources/byte-window.js';
import type { TextForm } from '../../../sources/encoding/text-form.js';
import type { Cleaning, CodedMessage, Dataset } from '../contract/contract.js';

/** A record's index, its line, then the text of each field. */
export type RawRow = (string | number | null)[];

/** One dataset to be read from one file. */
export interface EntityRequest {
  readonly name: string;
  readonly dataset: Dataset;
  /** The fields of every dataset. */
  readonly knownFields: ReadonlySet<string>;
  readonly warn: (warning: Diagnostic) => void;
}

export interface Reading extends EntityRequest {
  readonly window: ByteWindow;
  readonly text: TextForm;
}

/** The file is turned down with a finding, as opposed to an error that ends its run. */
export class Refusal extends Error {
  constructor(
    readonly entity: string,
    readonly coded: CodedMessage,
    /** What exactly is wrong. */
    readonly detail: string | null,
    readonly line: number | null,
  ) {
    super(coded.message);
  }
}

export function cleaned(value: string, { trim, nullValues }: Cleaning): string | null {
  const text = trim ? value.trim() : value;
  return nullValues.includes(text) ? null : text;
}

export function badBytes({ name, text }: Reading, line: number): EdqCheckError {
  const advice = 'Save the file again as UTF-8, or give its "encoding" in the reader\'s kwargs.';
  const message = `${name} holds bytes that are not valid ${text.name}, on or after line ${line}. ${advice}`;
  return new EdqCheckError('bad-bytes', message);
}
