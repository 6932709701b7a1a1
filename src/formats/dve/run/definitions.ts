import { fileDigest } from '../../../sources/file-digest.js';
import type { Both, Change } from '../../../tools/diff/check-changes.js';
import type { Fingerprints } from '../../../tools/diff/fingerprints.js';
import type { SubmissionRules } from '../submission-rules.js';

/** The parts of a dischema that are no rule, yet bear on what its rules see. */
const PARTS: Readonly<Record<string, (rules: SubmissionRules) => unknown>> = {
  'Files are read differently': ({ contract }) =>
    contract.datasets.map(({ name, readers }) => [
      name,
      [...readers].map(([ending, reader]) => [
        ending,
        reader.kind === 'xml' && reader.schema
          ? { ...reader, schema: { ...reader.schema, path: null } }
          : reader,
      ]),
    ]),
  'The reporting fields have changed': ({ contract }) =>
    contract.datasets.map(({ reportingFields }) => reportingFields),
  'The steps that transform entities have changed': ({ steps }) =>
    steps.filter(({ kind }) => kind !== 'filters').map((step) => ({ ...step, title: null })),
  'The reference data has changed': ({ references }) =>
    references.map(({ entity, path }) => [entity, path && fileDigest(path)]),
};

export function submissionChanges(
  [old, now]: Both<SubmissionRules | undefined>,
  prints: Fingerprints,
): Change[] {
  if (old === undefined || now === undefined) return [];
  return Object.entries(PARTS)
    .filter(([, read]) => prints.of(read(old)) !== prints.of(read(now)))
    .map(([what]) => ({ what }));
}
