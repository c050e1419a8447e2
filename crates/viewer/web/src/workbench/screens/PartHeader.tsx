import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";

import * as api from "../api/client";
import { ActionButton } from "../components/ActionButton";
import { Button } from "../components/Button";
import { PartStatus } from "../components/PartStatus";
import { formatList } from "../format";
import { useSession } from "../part/context";
import { PART_LIST_LINK } from "../routes";
import { showSuccess } from "../status/notices";

export function PartHeader(): JSX.Element {
  const session = useSession();
  const part = session.part.value;

  useLayoutEffect(() => {
    document.title = `${part.title} · hextag`;
  }, [part.title]);

  async function takeStep(send: typeof api.undo, successMessage: string): Promise<void> {
    const { resultsVersion } = part;
    const { diagnostics } = await session.sendWithLedgerVersion((versionedLedger) =>
      send({ ...versionedLedger, resultsVersion }),
    );
    showSuccess(successMessage, diagnostics);
  }

  const undo = (): Promise<void> => takeStep(api.undo, `Undone: ${formatList(part.undoable, 1)}`);
  const redo = (): Promise<void> => takeStep(api.redo, `Redone: ${formatList(part.redoable, 1)}`);
  const canRedo = part.redoable.length > 0;
  const redoTitle = canRedo
    ? `Redo: ${part.redoable.slice(0, 5).join("; ")}`
    : "What you undo can be redone until the next edit";

  const canUndo = part.undoable.length > 0;
  const undoTitle = canUndo
    ? `Undo: ${part.undoable.slice(0, 5).join("; ")}`
    : "Edits that you make here can be undone until the part is released";
  return (
    <div>
      {part.marking && <p class="marking">{part.marking}</p>}
      <header>
        <a href={PART_LIST_LINK}>‹ Parts</a>
        <h1>{part.title}</h1>
        <PartStatus part={part} />
        <span class="flexible-space" />
        <ActionButton disabled={!canUndo} title={undoTitle} action={undo}>
          Undo
        </ActionButton>
        <ActionButton disabled={!canRedo} title={redoTitle} action={redo}>
          Redo
        </ActionButton>
        <Button onClick={() => session.openPanel("release")}>Release…</Button>
      </header>
    </div>
  );
}
