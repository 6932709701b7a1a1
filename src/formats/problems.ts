import { type Diagnostic, EdqCheckError } from '../model/error.js';
import { counted } from '../model/names.js';

export interface Diagnostics {
  readonly faults: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
}

/**
 * What is wrong with the whole rules file, or with one part of it such as a rule or a check.
 * The faults of a part stop the run only if the whole needs that part, directly or through others.
 */
export class Problems {
  private readonly faults: Diagnostic[] = [];
  private readonly warnings: Diagnostic[] = [];
  private readonly parts: Problems[] = [];
  private readonly needed: Problems[] = [];

  get faulty(): boolean {
    return this.faults.length > 0;
  }

  fault(code: string, place: string | null, message: string): void {
    this.faults.push({ code, message, place });
  }

  warn(code: string, place: string | null, message: string): void {
    this.warnings.push({ code, message, place });
  }

  add({ faults = [], warnings = [] }: Partial<Diagnostics>): void {
    for (const fault of faults) this.faults.push(fault);
    for (const warning of warnings) this.warnings.push(warning);
  }

  part(): Problems {
    const part = new Problems();
    this.parts.push(part);
    return part;
  }

  needs(part: Problems): void {
    this.needed.push(part);
  }

  /** Gives each diagnostic once, however many parts share it. */
  settle(): Diagnostics {
    const reached = new Set<Problems>([this]);
    for (const part of reached) for (const other of part.needed) reached.add(other);
    const seen = new Set<string>();
    const isNew = ({ code, place, message }: Diagnostic): boolean =>
      seen.size < seen.add(`${code}\n${place}\n${message}`).size;
    const faults = [...reached].flatMap((part) => part.faults).filter(isNew);
    const dormant = this.parts
      .flatMap((part) => part.faults)
      .filter(isNew)
      .map((fault) => ({ ...fault, message: fault.message.replace(/$/m, ' No enabled rule is affected.') }));
    const warnings = [this, ...this.parts].flatMap((part) => part.warnings).filter(isNew);
    return { faults, warnings: [...dormant, ...warnings] };
  }
}

export function faultyRules(path: string, faults: readonly Diagnostic[]): EdqCheckError {
  const message = `${path} has ${counted(faults.length, 'fault')}, so no data was checked:`;
  return new EdqCheckError('faulty-rules', message, faults);
}
