// The notice at the bottom of the window, which reports how the last action ended.

import { signal } from "@preact/signals";

import { type Diagnostic, diagnosticFromError } from "./diagnostic";

const NOTICE_DURATION_MILLISECONDS = 6000;

export interface NoticeAction {
  label: string;
  onClick: () => void;
}

export type Notice =
  | { kind: "error"; error: Diagnostic }
  | { kind: "success"; message: string; warnings: Diagnostic[]; action?: NoticeAction };

export const currentNotice = signal<Notice | undefined>(undefined);

export function closeNotice(): void {
  currentNotice.value = undefined;
}

/**
 * A notice with warnings or an action stays until it is closed or replaced. Others close by
 * themselves.
 */
export function showSuccess(
  message: string,
  warnings: Diagnostic[] = [],
  action?: NoticeAction,
): void {
  const notice: Notice = { kind: "success", message, warnings, action };
  currentNotice.value = notice;
  if (warnings.length || action) return;
  setTimeout(() => {
    if (currentNotice.value === notice) closeNotice();
  }, NOTICE_DURATION_MILLISECONDS);
}

/** Runs `action`, and shows its error if it fails. The returned promise never rejects. */
export async function runAndReportError(action: () => Promise<unknown>): Promise<void> {
  if (currentNotice.peek()?.kind === "error") closeNotice();
  try {
    await action();
  } catch (error) {
    currentNotice.value = { kind: "error", error: diagnosticFromError(error) };
  }
}

export function confirmDiscard(): boolean {
  return confirm("You have entries that are not saved. Discard them?");
}
