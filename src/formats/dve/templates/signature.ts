import { fail, type Keywords, type Value } from './value.js';

/** A filter, test or method. */
export type Applied<Subject = Value> = (subject: Subject, positional: Value[], keywords: Keywords) => Value;

/** Binds arguments by position or name. A parameter whose default is `undefined` is required. */
export function takes<Subject = Value>(
  parameters: Readonly<Record<string, Value | undefined>>,
  apply: (subject: Subject, ...values: Value[]) => Value,
): Applied<Subject> {
  const names = Object.keys(parameters);
  return (subject, positional, keywords) => {
    if (positional.length > names.length) fail('a call has too many arguments');
    for (const name of keywords.keys())
      if (!names.includes(name)) fail(`a call has the unknown argument ${name}`);
    const values = names.map((name, index) => {
      const value = [positional[index], keywords.get(name), parameters[name]].find(
        (each) => each !== undefined,
      );
      return value === undefined ? fail(`a call lacks its argument ${name}`) : value;
    });
    return apply(subject, ...values);
  };
}

/** A `Map`, so that no name in a template reaches a prototype. */
export const table = <Entry>(entries: Record<string, Entry>): ReadonlyMap<string, Entry> =>
  new Map(Object.entries(entries));
