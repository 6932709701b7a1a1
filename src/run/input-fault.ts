import { EdqCheckError } from '../model/error.js';

/** One input cannot be read. Unlike any other error, this leaves the other inputs to be checked. */
export class InputFault extends Error {
  constructor(readonly error: EdqCheckError) {
    super(error.message);
  }
}

export function asInputFault(error: unknown): unknown {
  return error instanceof EdqCheckError ? new InputFault(error) : error;
}

/** Marks what goes wrong in reading these, but not in using them. */
export async function* reading<Item>(
  items: AsyncIterable<Item> | Iterable<Item>,
): AsyncGenerator<Item, void> {
  try {
    yield* items;
  } catch (error) {
    throw asInputFault(error);
  }
}
