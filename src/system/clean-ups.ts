/** What holds something on another machine, which exiting would not free. It is closed before a forced exit. */
export const cleanUps = new Set<{ close(): Promise<void> }>();
