/** Throws unless edq-check's summary agrees with every count that the other program gives. */
export function requireSameCounts(summary, other, otherName) {
  const failed = new Map(other.rules?.map((rule) => [rule.id, rule.failed]));
  const pairs = [
    ['records', summary.records, other.records],
    ...('invalid' in other ? [['invalid records', summary.invalid, other.invalid]] : []),
    ...Object.keys(other.codes ? { ...other.codes, ...summary.findings.byCode } : {}).map((code) => [
      `code ${code}`,
      summary.findings.byCode[code],
      other.codes[code],
    ]),
    ...(other.rules
      ? summary.rules.map((rule) => [`rule ${rule.id}`, rule.failed, failed.get(rule.id)])
      : []),
  ];
  const differences = pairs
    .filter(([, ours, theirs]) => ours !== theirs)
    .map(([what, ours, theirs]) => `${what}: ${ours} against ${theirs}`);
  if (differences.length > 0)
    throw new Error(`The counts of edq-check and ${otherName} differ.\n${differences.join('\n')}`);
}
