export const timeAtMost = (ratio) => ({
  text: `ratio ≤ ${ratio}`,
  isMet: (subject, baseline) => subject.seconds / baseline.seconds <= ratio,
});

export const memoryUnder = (megabytes) => ({
  text: `under ${megabytes} MB`,
  isMet: (subject) => subject.megabytes < megabytes,
});

// Peaks vary from run to run, so two equal programs would miss a target of median against median half the time.
export const noMoreMemory = {
  text: 'no more memory',
  isMet: (subject, baseline) => subject.megabytes <= baseline.mostMegabytes,
};
