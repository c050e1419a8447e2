import type { ComponentChildren, JSX } from "preact";

import { ActionButton } from "./ActionButton";
import { Button } from "./Button";
import { FieldRow } from "./FieldRow";

interface Props {
  submitLabel: string;
  canSubmit?: boolean;
  onSubmit: () => Promise<unknown>;
  /** Adds a Cancel button. */
  onCancel?: () => void;
  children: ComponentChildren;
}

function submitOnEnter(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  const submits = target.matches(event.shiftKey ? "input" : "input, [data-submits-on-enter]");
  if (event.key !== "Enter" || !submits || event.isComposing) return;
  event.preventDefault();
  // A key that is held down must not submit the form that it has just opened.
  if (event.repeat) return;
  const form = event.currentTarget as HTMLElement;
  form.querySelector<HTMLElement>("button.primary")?.click();
}

/** Fields with a submit button below them. Enter in a field presses that button. */
export function Form({
  submitLabel,
  canSubmit = true,
  onSubmit,
  onCancel,
  children,
}: Props): JSX.Element {
  return (
    <div class="form" onKeyDown={submitOnEnter}>
      {children}
      <FieldRow>
        <ActionButton variant="primary" disabled={!canSubmit} action={onSubmit}>
          {submitLabel}
        </ActionButton>
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
      </FieldRow>
    </div>
  );
}
