// The one shape in which the workbench shows any error or warning.

import type { ErrorResponse, Finding, Warning } from "../wireTypes";

export interface Diagnostic {
  message: string;
  /** The file, and the line if it is known. */
  location?: string;
  /** What the user can do about it. */
  advice?: string;
}

export class DiagnosticError extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

export function diagnosticFromResponse({ message, place, help }: ErrorResponse): Diagnostic {
  return { message, location: place ?? undefined, advice: help ?? undefined };
}

export function diagnosticFromWarning(warning: Warning): Diagnostic {
  return { message: warning };
}

export function diagnosticFromFinding({ message, hint }: Finding): Diagnostic {
  return { message, advice: hint };
}

export function diagnosticFromError(error: unknown): Diagnostic {
  if (error instanceof DiagnosticError) return error.diagnostic;
  // An error from a frame is not an instance of this window's `Error`.
  return { message: (error as Partial<Error>).message ?? String(error) };
}
