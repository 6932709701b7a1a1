/** By its name, or by a first key or a `contract` that a dischema would have. */
export function isDischema(path: string, head: Buffer): boolean {
  const text = head.toString('latin1');
  if (!/^(\xef\xbb\xbf)?\s*\{/.test(text)) return /\.dischema\.json$/i.test(path) && head.length > 0;
  return /\.dischema\.json$/i.test(path) || /"(contract|transformations|types)"\s*:\s*\{/.test(text);
}
