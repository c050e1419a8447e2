import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import { FieldRow } from "./FieldRow";
import { Hint } from "./Hint";

interface Props {
  /** The dialog's name for screen readers. */
  label: string;
  question: string;
  explanation: string;
  /** The buttons. The first one gets the focus. */
  children: ComponentChildren;
}

/** A question that appears within the screen and does not block the rest of it. */
export function Dialog({ label, question, explanation, children }: Props): JSX.Element {
  const dialogRef = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => dialogRef.current?.querySelector("button")?.focus(), []);
  return (
    <div ref={dialogRef} class="dialog" role="alertdialog" aria-label={label}>
      <b>{question}</b>
      <Hint>{explanation}</Hint>
      <FieldRow>{children}</FieldRow>
    </div>
  );
}
