import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { ActionButton } from "../../components/ActionButton";
import { FieldRow } from "../../components/FieldRow";
import { TextInput } from "../../components/TextInput";
import type { ResultsState } from "./resultsState";

interface Props {
  /** A measurement's name in a results file. */
  name: string;
  results: ResultsState;
}

export function NameMatcher({ name, results }: Props): JSX.Element {
  const tagText = useSignal("");

  async function match(): Promise<void> {
    const tag = tagText.value.trim();
    if (!tag) throw new Error(`Enter the tag that “${name}” refers to.`);
    await results.applyChange({ mapping: [name, tag] }, `Matched “${name}” to ${tag}.`);
  }

  const ignore = (): Promise<void> =>
    results.applyChange({ mapping: [name, "ignore"] }, `“${name}” is now ignored.`);

  return (
    <FieldRow>
      <TextInput label={`Tag for ${name}`} value={tagText} placeholder="PC004.2" />
      <ActionButton action={match}>Match</ActionButton>
      <ActionButton action={ignore}>Ignore</ActionButton>
    </FieldRow>
  );
}
