import { TABLE, WIDE_STEPS } from './layout';

// Steps on characters outside ASCII, which are too many for the table. A character is its bytes as one
// little-endian number. Each slot holds a state, a character and the next state; a newer step replaces an older.

function slotOf(state: i32, character: i32): usize {
  return (u32((state * 31 + character) * i32(0x9e3779b1)) >> 18) << 4;
}

/** State 0 if the step is not known. */
export function wideStep(state: i32, character: i32): i32 {
  const slot = slotOf(state, character);
  const isKnown = load<i32>(slot, WIDE_STEPS) === state && load<i32>(slot, WIDE_STEPS + 4) === character;
  return isKnown ? load<i32>(slot, WIDE_STEPS + 8) : 0;
}

export function noteWideStep(state: i32, character: i32, next: i32): void {
  v128.store(slotOf(state, character), i32x4(state, character, next, 0), WIDE_STEPS);
}

export function forgetWideSteps(): void {
  memory.fill(WIDE_STEPS, 0, TABLE - WIDE_STEPS);
}
