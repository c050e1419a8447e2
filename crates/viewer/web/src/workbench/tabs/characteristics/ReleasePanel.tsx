import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import * as api from "../../api/client";
import { Alert } from "../../components/Alert";
import { Button } from "../../components/Button";
import { Form } from "../../components/Form";
import { Hint } from "../../components/Hint";
import { TextField } from "../../components/TextField";
import { formatCount } from "../../format";
import { showSuccess } from "../../status/notices";
import { useEditor } from "./editor";
import { Panel } from "./Panel";

export function ReleasePanel(): JSX.Element {
  const editor = useEditor();
  const part = editor.session.part.value;
  const revisionText = useSignal(part.revision ?? "");

  async function release(): Promise<void> {
    const revision = revisionText.value.trim();
    const { released: releasedCount, diagnostics } = await editor.session.sendWithLedgerVersion(
      (versionedLedger) => api.release({ ...versionedLedger, revision }),
    );
    showSuccess(
      `Released ${formatCount(releasedCount, "tag")} at revision ${revision}`,
      diagnostics,
    );
    editor.closePanel();
  }

  const releaseSummary = part.components.length
    ? `Release the assembly and its ${formatCount(part.components.length, "tagged part")}`
    : `Release ${formatCount(part.characteristics, "tag")} (${part.drafts} for the first time)`;
  return (
    <Panel title="Release">
      <Form submitLabel="Release" canSubmit={!part.unread && !part.toReview} onSubmit={release}>
        <div>
          <p class="subject">{releaseSummary}</p>
          <Hint>
            Releasing locks every tag and UUID. After that, you cannot undo earlier edits, and you
            must give a reason to retire a characteristic.
          </Hint>
          {part.unread > 0 && (
            <Alert>
              Before you release, resolve {formatCount(part.unread, "annotation")} that could not be
              read.{" "}
              <Button variant="link" onClick={() => editor.openPanel({ kind: "unread" })}>
                Show them
              </Button>
            </Alert>
          )}
          {part.toReview > 0 && (
            <Alert>
              Before you release, review {formatCount(part.toReview, "callout")}.{" "}
              <Button variant="link" onClick={() => editor.openPanel({ kind: "review" })}>
                Start the review
              </Button>
            </Alert>
          )}{" "}
        </div>
        <TextField label="Revision" value={revisionText} />
      </Form>
    </Panel>
  );
}
