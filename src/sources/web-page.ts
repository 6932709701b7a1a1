const STARTS: readonly RegExp[] = [
  /^(<\?xml[^<>]*>\s*)?(<!--[^]*?-->\s*)?<(!doctype html|html)\b/i,
  /^<(table\b|(meta|link|style|script|body)\s|(head|style)>\s*[^\s,;|])/i,
  // Banks and report servers leave out the page around the table. A tag alone could be a heading, such as <DATE>.
  /^[^<"'{[,;|\t\r\n]*<(?!\?xml)[^]*<(table|tr)\b[^<>]*>\s*<(tr|td|th|thead|tbody|caption|col|colgroup)\b/i,
  /^<!--[^]*<(meta|style|head|body|div|table)\b/i,
];

/** A web archive starts as an email does. */
const MAIL_HEADERS = /^(?:[\w-]+:.*\r?\n(?:[ \t].*\r?\n)*)+/;

/** Whether text with this start is HTML or MHTML, which many systems export under the name `.xls`. */
export function isWebPage(head: string): boolean {
  const text = head.replace(/^(\s|\xef\xbb\xbf)+/, '');
  const headers = MAIL_HEADERS.exec(text)?.[0] ?? '';
  return (
    /^(MIME-Version:|Content-Type:\s*(multipart\/related|text\/html))/im.test(headers) ||
    STARTS.some((start) => start.test(text))
  );
}
