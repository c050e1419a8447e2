// The one shape in which the workbench shows any error or warning.

import type * as wire from "../wireTypes";

/** The server's diagnostics have every field. The page's own diagnostics need only a message. */
export type Diagnostic = Pick<wire.Diagnostic, "message"> & Partial<wire.Diagnostic>;

export class DiagnosticError extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

export function diagnosticFromError(error: unknown): Diagnostic {
  if (error instanceof DiagnosticError) return error.diagnostic;
  // An error from a frame is not an instance of this window's `Error`.
  return { message: (error as Partial<Error>).message ?? String(error) };
}
