import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { withUploads } from "../../api/files";
import { Checkbox } from "../../components/Checkbox";
import { FileButton } from "../../components/FileButton";
import { Hint } from "../../components/Hint";
import { type LengthUnit, UnitField } from "../../components/UnitField";
import type { PartResponse } from "../../wireTypes";
import { useEditor } from "./editor";
import { Panel } from "./Panel";

const MAX_LISTED_EVENTS = 5;

/** Describes the history events that the import added. */
function describeImport(partBefore: PartResponse, partAfter: PartResponse): string {
  const newEvents = partAfter.history.slice(
    0,
    Math.min(partAfter.events - partBefore.events, MAX_LISTED_EVENTS),
  );
  return newEvents.map((event) => event.what).join("; ") || "The file contains no changes.";
}

export function ImportPanel(): JSX.Element {
  const editor = useEditor();
  const { session } = editor;
  const unit = useSignal<LengthUnit | null>(null);
  const mayOverwrite = useSignal(false);

  async function importTable(files: File[]): Promise<void> {
    if (files.length > 1) throw new Error("Import one file at a time.");
    await withUploads(files, async ([path = ""]) => {
      const partBefore = session.part.value;
      await session.edit(
        { kind: "import", file: path, unit: unit.value, mayChange: mayOverwrite.value },
        () => describeImport(partBefore, session.part.value),
      );
      editor.closePanel();
    });
  }

  return (
    <Panel title="Import" dropTarget={{ prompt: "Drop a file to import it", onFiles: importTable }}>
      <div class="form">
        <Hint>
          Import a balloon list, an edited characteristics workbook, or a list of product
          requirements, as CSV, Excel (xlsx) or ReqIF. If any row has an error, nothing is imported.
        </Hint>
        <UnitField value={unit} defaultLabel="From the file, or else the part’s unit" />
        <Checkbox
          label="Allow the file to overwrite existing values"
          control="allowUpdateCheckbox"
          checked={mayOverwrite}
        />
        <FileButton label="Choose a file" onFiles={importTable} />
      </div>
    </Panel>
  );
}
