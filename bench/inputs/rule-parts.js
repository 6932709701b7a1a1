// Rules are plain data, from which both the workbooks and the peers' schemas are made.

export const required = { type: 'Population Check' };
export const empty = { type: 'No Data Check' };
export const fail = { type: 'Fail' };
export const characters = (option) => ({ type: 'Character Check', option });
export const noCharacters = (option) => ({ type: 'Invalid Character Check', option });
export const minLength = (option) => ({ type: 'Min Length Check', option });
export const maxLength = (option) => ({ type: 'Max Length Check', option });
export const oneOf = (...option) => ({ type: 'List Check', option });
export const noneOf = (...option) => ({ type: 'Invalid List Check', option });
export const matches = (option) => ({ type: 'Regex Check', option });
export const avoids = (option) => ({ type: 'Invalid Regex Check', option });
export const script = (option) => ({ type: 'Script', option });
export const formula = (option) => ({ type: 'Formula', option });
export const number = (option, ...further) => ({ type: 'Number Check', option, further });
export const unique = { type: 'Unique Check', option: '' };
export const date = (option, ...further) => ({ type: 'Date Check', option, further });

export const when = (column, check) => ({ column, check, negated: false });
export const unless = (column, check) => ({ column, check, negated: true });

/** The rule applies to the records that meet all its conditions. */
export const rule = (column, checks, message, ...conditions) => ({ column, checks, message, conditions });

export const numbered = (rules) => rules.map((each, index) => ({ id: String(index + 1), ...each }));
