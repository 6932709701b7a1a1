const LONGEST_EMAIL = 254;
const LONGEST_MAILBOX = 64;
const LONGEST_DOMAIN = 253;
const MAILBOX = /^[\p{L}\p{M}\p{N}!#$%&'*+/=?^_`{|}~.-]+$/u;
const LABEL = /^(?!-)[\p{L}\p{M}\p{N}-]{1,63}(?<!-)$/u;
const LAST_LABEL = /^(?:[\p{L}\p{M}]{2,}|xn--.+)$/iu;
const URL_START = /^(?:https?|ftps?):\/\/[^/?#]/i;
const NOT_IN_URL = /[\s\p{Cc}<>"\\]/u;
const UK_POSTCODE =
  /^(?:[A-PR-UWYZ](?:\d[\dA-HJKPSTUW]?|[A-HK-Y]\d[\dABEHMNPRV-Y]?) ?\d[ABD-HJLNP-UW-Z]{2}|GIR ?0AA)$/i;

/** An address that mail on the internet could reach: no quoted names, comments or bare hosts. */
export function isEmail(text: string): boolean {
  const at = text.length > LONGEST_EMAIL ? -1 : text.indexOf('@');
  if (at < 1 || at > LONGEST_MAILBOX) return false;
  const mailbox = text.slice(0, at);
  if (!MAILBOX.test(mailbox) || `.${mailbox}.`.includes('..')) return false;
  const labels = text.slice(at + 1).split('.');
  return (
    labels.length > 1 &&
    labels.every((label) => LABEL.test(label)) &&
    LAST_LABEL.test(labels[labels.length - 1])
  );
}

/** The URL parser mends much of what it is given, so what it would mend is refused first. */
export function isUrl(text: string): boolean {
  if (!URL_START.test(text) || NOT_IN_URL.test(text)) return false;
  // Only the start is parsed: any path will do, and a very long international host takes quadratic time.
  const start = /^.*?\/\/[^/?#]*/.exec(text)?.[0] ?? '';
  if (start.length > 2 * LONGEST_DOMAIN) return false;
  try {
    const { hostname } = new URL(start);
    const labels = hostname.replace(/\.$/, '').replaceAll('_', 'x').split('.');
    return hostname.startsWith('[') || labels.every((label) => LABEL.test(label));
  } catch {
    return false;
  }
}

export function isUkPostcode(text: string): boolean {
  return UK_POSTCODE.test(text);
}
