type WorkbookForm = 'zip' | 'compound' | 'excel-xml' | 'flat-ods';

export function workbookForm(bytes: Uint8Array): WorkbookForm | undefined {
  const head = Buffer.from(bytes.subarray(0, 4096)).toString('latin1');
  if (head.startsWith('PK\x03\x04') || head.startsWith('PK\x05\x06')) return 'zip';
  if (head.startsWith('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1')) return 'compound';
  if (!/^(\xef\xbb\xbf)?\s*</.test(head)) return undefined;
  if (/<(\w+:)?Workbook\s/.test(head) && head.includes('urn:schemas-microsoft-com:office:spreadsheet')) {
    return 'excel-xml';
  }
  return /<office:document\s/.test(head) ? 'flat-ods' : undefined;
}

/** `head` is at least the first 4 KiB of the file, or all of it. */
export function isWorkbook(head: Uint8Array): boolean {
  return workbookForm(head) !== undefined;
}
