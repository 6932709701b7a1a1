type WorkbookForm = 'zip' | 'compound' | 'excel-xml' | 'flat-ods';

export function workbookForm(bytes: Uint8Array): WorkbookForm | undefined {
  const head = Buffer.from(bytes.subarray(0, 4096)).toString('latin1');
  if (head.startsWith('PK\x03\x04') || head.startsWith('PK\x05\x06')) return 'zip';
  if (head.startsWith('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1')) return 'compound';
  const wide = utf16Of(bytes);
  const text = wide ? new TextDecoder(wide).decode(bytes.subarray(0, 4096)) : head;
  if (!/^(\xef\xbb\xbf)?\s*</.test(text)) return undefined;
  if (/<(\w+:)?Workbook\s/.test(text) && text.includes('urn:schemas-microsoft-com:office:spreadsheet')) {
    return 'excel-xml';
  }
  return /<office:document\s/.test(head) ? 'flat-ods' : undefined;
}

/** XML in UTF-16 starts with a byte-order mark, or else with `<`. */
export function utf16Of([first, second]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const unit = first * 256 + second;
  if (unit === 0xfffe || unit === 0x3c00) return 'utf-16le';
  return unit === 0xfeff || unit === 0x003c ? 'utf-16be' : undefined;
}

/** `head` is at least the first 4 KiB of the file, or all of it. */
export function isWorkbook(head: Uint8Array): boolean {
  return workbookForm(head) !== undefined;
}
