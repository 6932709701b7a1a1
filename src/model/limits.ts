export const MIB = 1024 * 1024;

/** The table in docs/limits.md lists these. */
export const LIMITS = {
  recordBytes: 16 * MIB,
  columns: 16_384,
  unpackedWorkbookBytes: 1024 * MIB,
  heldJsonBytes: 128 * MIB,
  xmlBytes: 16 * MIB,
  yamlBytes: 16 * MIB,
  depth: 200,
  formulaCharacters: 8192,
  formulaTextCharacters: 32_767,
  scriptMilliseconds: 1000,
  historyWaitMilliseconds: 120_000,
  clusterQuestions: 5_000_000,
  clusterShapes: 500_000,
  scriptBytes: 128 * MIB,
} as const;
