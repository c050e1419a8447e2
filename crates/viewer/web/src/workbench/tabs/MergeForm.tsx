import { type Signal, useSignal } from "@preact/signals";
import type { JSX } from "preact";

import * as api from "../api/client";
import { withUploads } from "../api/files";
import { ActionButton } from "../components/ActionButton";
import { Alert } from "../components/Alert";
import { DiagnosticList } from "../components/DiagnosticList";
import { FileButton } from "../components/FileButton";
import { Hint } from "../components/Hint";
import { useSession } from "../part/context";
import { showSuccess } from "../status/notices";
import type { MergeResponse } from "../wireTypes";

function describeMerge({ isWritten, renumbered }: MergeResponse): string {
  if (!isWritten) return "This ledger already has all of the other copy’s edits.";
  const sentences = renumbered.map(
    ([from, to]) => `Both copies gave out ${from}, so one of the two is now ${to}.`,
  );
  return ["The copies were merged.", ...sentences].join(" ");
}

function FileChoice(props: { label: string; file: Signal<File | undefined> }): JSX.Element {
  function choose([file]: File[]): Promise<void> {
    props.file.value = file;
    return Promise.resolve();
  }
  return (
    <div>
      <FileButton label={props.label} onFiles={choose} /> {props.file.value?.name}
    </div>
  );
}

export function MergeForm(): JSX.Element {
  const session = useSession();
  const baseFile = useSignal<File | undefined>(undefined);
  const otherFile = useSignal<File | undefined>(undefined);
  const conflicts = useSignal<MergeResponse["conflicts"]["diagnostics"]>([]);

  async function merge(): Promise<void> {
    const [original, otherCopy] = [baseFile.value, otherFile.value];
    if (!original || !otherCopy) throw new Error("Choose both files first.");
    // The two files often have the same name, so each is a drop of its own.
    const response = await withUploads([original], ([base = ""]) =>
      withUploads([otherCopy], ([theirs = ""]) =>
        session.sendWithLedgerVersion((ledger) => api.mergeLedgers({ ...ledger, base, theirs })),
      ),
    );
    conflicts.value = response.conflicts.diagnostics;
    if (conflicts.value.length) return;
    showSuccess(describeMerge(response), response.warnings.diagnostics);
  }

  return (
    <details>
      <summary>Merge another copy of this ledger</summary>
      <div class="form">
        <Hint>
          Choose the copy that was edited elsewhere, and the original from which both copies were
          made. The other copy’s edits are added to this ledger.
        </Hint>
        <FileChoice label="Choose the other copy" file={otherFile} />
        <FileChoice label="Choose the original" file={baseFile} />
        <div>
          <ActionButton action={merge}>Merge</ActionButton>
        </div>
        {conflicts.value.length > 0 && (
          <>
            <Alert>Some edits conflict, so nothing was saved.</Alert>
            <DiagnosticList warnings={conflicts.value} />
          </>
        )}
      </div>
    </details>
  );
}
