/** What the words of a heading say of its column. They stop rules that would fit this file only by chance. */
const HINTS = {
  id: /(^|_)(id|key|uuid|guid|ref|reference|sku|serial)$|^id_|^(customer|order|user|product|account)id$|_(no|nr|num|number)$|^(no|nr)$/,
  code: /(^|_)(code|zip|zipcode|postcode|postal|plz|phone|telephone|tel|mobile|fax|card|account|iban|isbn|ean|ssn|pin)(_(code|no|nr|num|number))?$/,
  contact: /zip|postcode|postal|plz|phone|mobile|fax/,
  open: /name|city|town|address|street|company|employer|author|owner|manager|(^|_)by$/,
  prose: /note|comment|remark|description|message|(^|_)text$/,
  date: /date|day|dob|datum|(^|_)(dt|on|at)$/,
  birth: /birth|born|(^|_)dob(_|$)/,
  past: /birth|born|(^|_)dob(_|$)|created|opened|joined|registered|signup/,
  year: /(^|_)year$|^year_/,
  month: /(^|_)month$/,
  age: /(^|_)age$/,
  percentage: /percent|(^|_)pct(_|$)/,
  latitude: /(^|_)lat(itude)?$/,
  longitude: /(^|_)(lon|lng|longitude)$/,
  money: /price|amount|cost|total|balance|salary|fee|limit|revenue/,
  signed: /balance|profit|change|delta|temperature/,
  card: /card/,
  nhs: /nhs/,
} as const;

export type Hint = keyof typeof HINTS;

export function hintsAt(tag: string, ...hints: Hint[]): boolean {
  return hints.some((hint) => HINTS[hint].test(tag));
}

/** These mean something else in a message or on the Tests sheet. */
const RESERVED = ['value', 'expect', 'ruleid', 'rule_id', 'description', 'true', 'false'];

/** A distinct name for each column that is safe in a message or a formula, such as `date_of_birth`. */
export function tagsFor(columns: readonly string[]): string[] {
  const taken = new Set(RESERVED);
  return columns.map((column, index) => {
    const spaced = column
      .slice(0, 60)
      .normalize('NFC')
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
    const words = spaced.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [String(index + 1)];
    const plain = words.join('_');
    const stem = /^\p{L}/u.test(plain) && !RESERVED.includes(plain) ? plain : `column_${plain}`;
    let tag = stem;
    for (let copy = 2; taken.has(tag); copy++) tag = `${stem}_${copy}`;
    taken.add(tag);
    return tag;
  });
}
