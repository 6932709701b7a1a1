/** Why a template cannot be read or rendered, as a clause without the template's place. */
export class TemplateError extends Error {}

const MOST_WORK = 10_000_000;
const STEP = 20;

// Rendering is synchronous and never nested, so one counter serves every template.
let work = 0;

export function resetWork(): void {
  work = 0;
}

/** One unit is a character or an item. Paying before a value is built bounds memory as well as time. */
export function spend(units: number = STEP): void {
  work += Math.max(0, units);
  if (!(work <= MOST_WORK)) fail('it does too much work or makes too much text. Simplify it');
}

export function fail(reason: string): never {
  throw new TemplateError(reason);
}
