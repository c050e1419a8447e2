import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import * as api from "../../../api/client";
import { ActionButton } from "../../../components/ActionButton";
import { Alert } from "../../../components/Alert";
import { DiagnosticList } from "../../../components/DiagnosticList";
import { Form } from "../../../components/Form";
import { Hint } from "../../../components/Hint";
import { Sentence } from "../../../components/Sentence";
import { type LengthUnit, UnitField } from "../../../components/UnitField";
import { formatList } from "../../../format";
import { centerOf, containsPoint } from "../../../sheet/rectangles";
import { runAndReportError } from "../../../status/notices";
import type { BoxReading, SheetRect } from "../../../wireTypes";
import { useEditor } from "../editor";
import { Panel } from "../Panel";
import { RequirementInput } from "../RequirementInput";
import { COMPARED_REASON } from "./drawingState";
import { EnlargedCallout } from "./EnlargedCallout";

const MAX_LISTED_TAGS = 6;

function describeReading(reading: BoxReading | undefined): string {
  if (!reading) return "Reading the box…";
  return reading.text
    ? "Compare the text with the picture, and press Enter to add it."
    : "Nothing was read in the box. Type the callout as the drawing prints it, and press Enter.";
}

/** Adds the callout in a box that was dragged on the sheet. */
export function BoxPanel({ sheet, bounds }: { sheet: number; bounds: SheetRect }): JSX.Element {
  const editor = useEditor();
  const { session } = editor;
  const reading = useSignal<BoxReading | undefined>(undefined);
  const text = useSignal("");
  const unit = useSignal<LengthUnit | null>(null);

  useEffect(() => {
    void runAndReportError(async () => {
      reading.value = await api.readBox({ ledger: session.ledger, sheet, bounds });
      // Reading a scan takes a moment, and the user may have begun to type.
      text.value ||= reading.value.text ?? "";
    });
  }, [session, sheet, bounds, reading, text]);

  const coveredTags: string[] = [];
  for (const callout of editor.drawing.view.drawing.value?.callouts ?? []) {
    if (callout.tag && callout.sheet === sheet && containsPoint(bounds, centerOf(callout.bounds)))
      coveredTags.push(callout.tag);
  }

  async function add(): Promise<void> {
    const { tag = "" } = await session.edit(
      {
        kind: "drawing",
        edit: {
          action: "add_callout",
          sheet,
          bounds,
          text: text.value,
          unit: unit.value,
          unreadId: null,
        },
      },
      (response) => `Added ${response.tag}: ${response.read}`,
    );
    editor.closePanel();
    editor.selectWithoutRevealing(tag);
  }

  async function correct(tag: string): Promise<void> {
    const reason = COMPARED_REASON;
    await editor.correct({ tag, text: text.value, reason, unit: unit.value, isNote: false });
    editor.closePanel();
  }

  const needsUnit = !!editor.drawing.view.drawing.value?.isUnitUnknown && !unit.value;
  const canSave = !!text.value.trim() && !needsUnit;
  const [onlyCoveredTag] = coveredTags.length === 1 ? coveredTags : [];
  return (
    <Panel title="Add a callout" hasUnsavedInput={text.value !== (reading.value?.text ?? "")}>
      <div onKeyDown={(event) => event.key === "Escape" && editor.closePanel()}>
        <Form
          submitLabel="Add"
          canSubmit={canSave}
          onSubmit={add}
          onCancel={() => editor.closePanel()}
        >
          <EnlargedCallout sheet={sheet} bounds={bounds} />
          <RequirementInput text={text} submitsOnEnter />
          <Hint>{describeReading(reading.value)}</Hint>
          {reading.value?.review && (
            <Alert>
              <Sentence text={`check it closely, because ${reading.value.review}`} />
            </Alert>
          )}
          {needsUnit && <Alert>First say what unit the drawing is in, above the sheet.</Alert>}
          <DiagnosticList warnings={reading.value?.diagnostics} />
          {coveredTags.length > 0 && (
            <Alert>
              The box already has {formatList(coveredTags, MAX_LISTED_TAGS)}.{" "}
              {onlyCoveredTag && (
                <ActionButton
                  variant="link"
                  disabled={!canSave}
                  action={() => correct(onlyCoveredTag)}
                >
                  Correct {onlyCoveredTag} to this text instead
                </ActionButton>
              )}
            </Alert>
          )}
          <UnitField value={unit} defaultLabel="The drawing’s unit" />
        </Form>
      </div>
    </Panel>
  );
}
