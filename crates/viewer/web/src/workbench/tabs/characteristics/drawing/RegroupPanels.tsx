// Joining callouts that are one requirement, and splitting one that is several.

import { type Signal, useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { Form } from "../../../components/Form";
import { Hint } from "../../../components/Hint";
import { TextField } from "../../../components/TextField";
import { trimmedOrNull } from "../../../fieldValues";
import { union } from "../../../sheet/rectangles";
import type { Callout } from "../../../wireTypes";
import { useEditor } from "../editor";
import { Panel } from "../Panel";
import { RequirementInput } from "../RequirementInput";
import { EnlargedCallout } from "./EnlargedCallout";

function ReasonField({ reason }: { reason: Signal<string> }): JSX.Element {
  return (
    <TextField
      label="Reason"
      control="reasonField"
      value={reason}
      placeholder="Required after release"
    />
  );
}

/** A text that was corrected starts from the correction. */
function useCurrentTexts(callouts: Callout[]): string[] {
  const { rows } = useEditor().selection.value;
  const correctedRowByUuid = new Map(
    rows.filter((row) => row.isCorrected).map((row) => [row.uuid, row]),
  );
  return callouts.map(({ id, text }) => correctedRowByUuid.get(id)?.requirement ?? text);
}

export function JoinPanel(): JSX.Element {
  const callouts = useEditor().selectedCallouts;
  const [first] = callouts;
  if (first && callouts.length > 1 && callouts.every(({ sheet }) => sheet === first.sheet))
    return <JoinForm key={callouts.map(({ id }) => id).join()} first={first} callouts={callouts} />;
  return (
    <Panel title="Join callouts">
      <Hint>
        If one callout was read as several, hold Ctrl and click each of them on the sheet. Or check
        their rows in the list. They must be on one sheet.
      </Hint>
    </Panel>
  );
}

function JoinForm({ first, callouts }: { first: Callout; callouts: Callout[] }): JSX.Element {
  const editor = useEditor();
  const joinedText = useCurrentTexts(callouts).join(" ");
  const text = useSignal(joinedText);
  const reason = useSignal("");
  const tags = callouts.flatMap(({ tag }) => tag ?? []);

  async function join(): Promise<void> {
    const { tag = "" } = await editor.session.edit(
      {
        kind: "drawing",
        edit: {
          action: "join_callouts",
          tags,
          text: text.value,
          reason: trimmedOrNull(reason.value),
        },
      },
      (response) => `Joined them as ${response.tag}: ${response.read}`,
    );
    editor.closePanel();
    editor.selectWithoutRevealing(tag);
  }

  return (
    <Panel title="Join callouts" hasUnsavedInput={text.value !== joinedText}>
      <Form submitLabel="Join" canSubmit={!!text.value.trim()} onSubmit={join}>
        <p class="subject">Join {tags.join(", ")}</p>
        <EnlargedCallout
          sheet={first.sheet}
          bounds={callouts.map(({ bounds }) => bounds).reduce(union)}
        />
        <RequirementInput text={text} submitsOnEnter />
        <Hint>The joined callout gets a new tag, and the old tags are retired.</Hint>
        <ReasonField reason={reason} />
      </Form>
    </Panel>
  );
}

export function SplitPanel(): JSX.Element {
  const callouts = useEditor().selectedCallouts;
  const [callout] = callouts;
  if (callout && callouts.length === 1) return <SplitForm key={callout.id} callout={callout} />;
  return (
    <Panel title="Split a callout">
      <Hint>If several callouts were read as one, click it on the sheet.</Hint>
    </Panel>
  );
}

function SplitForm({ callout }: { callout: Callout }): JSX.Element {
  const editor = useEditor();
  const [wholeText = ""] = useCurrentTexts([callout]);
  const text = useSignal(wholeText);
  const reason = useSignal("");
  const texts = text.value.split("\n").filter((line) => line.trim());

  async function split(): Promise<void> {
    const tag = callout.tag ?? "";
    const response = await editor.session.edit(
      {
        kind: "drawing",
        edit: { action: "split_callout", tag, texts, reason: trimmedOrNull(reason.value) },
      },
      ({ read }) => `Split ${tag} into ${read}`,
    );
    editor.closePanel();
    editor.selectWithoutRevealing(response.tag ?? "");
  }

  return (
    <Panel title="Split a callout" hasUnsavedInput={text.value !== wholeText}>
      <Form
        submitLabel={texts.length > 1 ? `Split into ${texts.length}` : "Split"}
        canSubmit={texts.length > 1}
        onSubmit={split}
      >
        <p class="subject">Split {callout.tag}</p>
        <EnlargedCallout sheet={callout.sheet} bounds={callout.bounds} />
        <RequirementInput text={text} />
        <Hint>
          Put each callout on a line of its own. Each gets a new tag, and {callout.tag} is retired.
        </Hint>
        <ReasonField reason={reason} />
      </Form>
    </Panel>
  );
}
