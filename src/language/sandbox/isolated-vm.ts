import { createRequire } from 'node:module';

// The parts in use are declared here, so that the build does not depend on an optional package.

export interface Reference {
  get(name: string, options: { reference: true }): Promise<Reference>;
  apply(receiver: undefined, parameters: unknown[], options: object): Promise<unknown>;
}

export interface Isolate {
  createContext(): Promise<{
    evalClosure(code: string, parameters: unknown[], options: object): Promise<Reference>;
  }>;
}

export interface IsolatedVm {
  Isolate: new (options: { memoryLimit: number; onCatastrophicError(): void }) => Isolate;
  Reference: new (value: unknown) => Reference;
  ExternalCopy: new (value: unknown) => { copyInto(options?: { release: boolean }): unknown };
}

/** The aliases in package.json, newest first, each with the oldest Node it serves. */
const BUILDS = [
  ['isolated-vm-7', 24],
  ['isolated-vm-6', 22],
  ['isolated-vm-5', 20],
] as const;

export function loadIsolatedVm(): IsolatedVm | undefined {
  const require = createRequire(import.meta.url);
  for (const [name, oldestNode] of BUILDS) {
    try {
      if (parseInt(process.versions.node) >= oldestNode) return require(name) as IsolatedVm;
    } catch {
      // Left out by npm, or built for another Node. An older one may still load.
    }
  }
  return undefined;
}
