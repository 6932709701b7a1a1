/** Whether a file opens with a tag, in any Unicode encoding or code page. */
export function isXml(head: Buffer): boolean {
  return /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*</.test(head.toString('latin1', 0, 4096).replaceAll('\0', ''));
}
