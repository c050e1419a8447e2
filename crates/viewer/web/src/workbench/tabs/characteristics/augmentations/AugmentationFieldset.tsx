import type { FunctionComponent, JSX } from "preact";

import { Button } from "../../../components/Button";
import { CloseButton } from "../../../components/CloseButton";
import type { AugmentationForm } from "./augmentationForm";
import type { AugmentationGroup } from "./augmentationGroup";
import type { AugmentationDraft } from "./drafts";

interface Props<Draft extends AugmentationDraft> {
  heading: string;
  form: AugmentationForm;
  group: AugmentationGroup<Draft>;
  /** The fields of one draft. */
  Fields: FunctionComponent<{ draft: Draft }>;
}

export function AugmentationFieldset<Draft extends AugmentationDraft>({
  heading,
  form,
  group,
  Fields,
}: Props<Draft>): JSX.Element {
  const isEdited = group.isEdited.value;
  const note = group.describeOverwrite(form.rows.value);

  function remove(draft: Draft): void {
    group.remove(draft);
    form.markEdited(group);
  }

  return (
    <fieldset disabled={form.isLoading.value && !isEdited} onInput={() => form.markEdited(group)}>
      <legend>{heading}</legend>
      {note && <p class={isEdited ? "warning" : "muted"}>{note}</p>}
      <div>
        {group.drafts.value.map((draft, index) => (
          <div key={index} class="augmentation">
            <Fields draft={draft} />
            <CloseButton
              label={`Remove this ${heading.toLowerCase()}`}
              title="Remove"
              onClick={() => remove(draft)}
            />
          </div>
        ))}
      </div>
      <Button
        variant="link"
        aria-label={`Add another: ${heading}`}
        onClick={() => group.addBlank()}
      >
        Add another
      </Button>
    </fieldset>
  );
}
