import type { JSX } from "preact";

import { discardUploads } from "../api/files";
import { ActionButton } from "../components/ActionButton";
import { Button } from "../components/Button";
import { Dialog } from "../components/Dialog";
import { handOverRevisionFiles } from "../part/revisionHandover";
import { partLink } from "../routes";
import type { PartSummary } from "../wireTypes";

/** Uploaded files that have the file name or the part number of an existing part. */
export interface PossibleRevision {
  paths: string[];
  part: PartSummary;
  isNameTaken: boolean;
}

interface Props {
  revision: PossibleRevision;
  onTagSeparately: (paths: string[]) => Promise<void>;
  onClose: () => void;
}

export function RevisionDialog({ revision, onTagSeparately, onClose }: Props): JSX.Element {
  const { paths, part, isNameTaken } = revision;

  function compare(): void {
    handOverRevisionFiles(paths);
    location.hash = partLink(part.ledger, "revision");
  }

  function cancel(): void {
    discardUploads(paths);
    onClose();
  }

  const explanation = isNameTaken
    ? "The file has the same name as that part’s file. If it is a different part, rename the file and drop it again."
    : "The file has the same part number. If it is a revision, it keeps that part’s tags.";
  return (
    <Dialog
      label="Possible revision"
      question={`Is this a new revision of ${part.title}?`}
      explanation={explanation}
    >
      <Button variant="primary" onClick={compare}>
        Compare it as a revision
      </Button>
      {!isNameTaken && (
        <ActionButton action={() => onTagSeparately(paths)}>Tag it as a separate part</ActionButton>
      )}
      <Button onClick={cancel}>Cancel</Button>
    </Dialog>
  );
}
