import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { runAndReportError } from "../status/notices";
import { Button, type ButtonProps } from "./Button";

interface Props extends Omit<ButtonProps, "onClick" | "aria-busy"> {
  action: () => Promise<unknown>;
}

/** A button that ignores clicks while its action runs, and shows the error if the action fails. */
export function ActionButton({ action, ...buttonProps }: Props): JSX.Element {
  const isBusy = useSignal(false);

  async function run(event: MouseEvent): Promise<void> {
    // The second click of a double click can arrive after the action has finished.
    if (isBusy.value || event.detail > 1) return;
    isBusy.value = true;
    await runAndReportError(action);
    isBusy.value = false;
  }

  return <Button {...buttonProps} aria-busy={isBusy.value || undefined} onClick={run} />;
}
