// Sends requests to the server, and turns failures into diagnostics.

import { type Diagnostic, DiagnosticError } from "../status/diagnostic";

const SERVER_UNREACHABLE = {
  message: "The workbench is not responding.",
  help: "Run `hextag serve` again, and open the address that it prints. Your saved work is safe.",
};
const TOKEN_REJECTED = {
  message: "The workbench was restarted after this page was opened.",
  help: "Open the address that `hextag serve` printed most recently.",
};

/** The request was made for a version of the ledger that has since been replaced. */
export class StaleVersionError extends DiagnosticError {}

export function routeUrl(route: string, parameters: Record<string, string> = {}): string {
  const token = new URLSearchParams(location.search).get("token") ?? "";
  return `/internal/${route}?${new URLSearchParams({ token, ...parameters })}`;
}

function errorForResponse(status: number, diagnostic: Diagnostic | null): DiagnosticError {
  if (!diagnostic) return new DiagnosticError(TOKEN_REJECTED);

  return status === 409 ? new StaleVersionError(diagnostic) : new DiagnosticError(diagnostic);
}

/** Uses `XMLHttpRequest` because `fetch` cannot report the progress of an upload. */
export function post<Response>(
  url: string,
  body: Blob | string,
  onProgress?: (bytesSent: number) => void,
): Promise<Response> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.responseType = "json";
    if (onProgress)
      request.upload.addEventListener("progress", (event) => onProgress(event.loaded));
    request.addEventListener("error", () => reject(new DiagnosticError(SERVER_UNREACHABLE)));
    request.addEventListener("load", () => {
      if (request.status === 200) resolve(request.response as Response);
      else reject(errorForResponse(request.status, request.response as Diagnostic | null));
    });
    request.open("POST", url);
    request.send(body);
  });
}
