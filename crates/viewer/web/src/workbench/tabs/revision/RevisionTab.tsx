import type { JSX } from "preact";

import { useStableObject } from "../../hooks/useStableObject";
import { useSession, useTabHandlers } from "../../part/context";
import { PageFrame } from "../../part/PageFrame";
import { ZoomButtons } from "../../sheet/SheetControls";
import { ChangeTable } from "./ChangeTable";
import { ComparisonToolbar } from "./ComparisonToolbar";
import { ComparisonWarnings } from "./ComparisonWarnings";
import { RevisionFileChooser } from "./RevisionFileChooser";
import { RevisionReview } from "./revisionReview";
import { RevisionSheet } from "./RevisionSheet";

/** Shows a new revision beside the old one, above the list of changes. */
export function RevisionTab(): JSX.Element {
  const session = useSession();
  const review = useStableObject(() => new RevisionReview(session));
  useTabHandlers({
    load: () => review.load(),
    dropTarget: () => ({
      prompt: "Drop a new revision to compare it",
      onFiles: (files): Promise<void> => review.startWithUploads(files),
    }),
    hasUnsavedInput: () => review.hasUnsavedInput,
    close: () => review.reset(),
  });

  const comparison = review.comparison.value;
  const hasOldDrawing = !!review.oldDrawing.drawing.value;
  const hasNewDrawing = !!review.newDrawing.drawing.value;
  const models = review.folderModels.value;
  return (
    <>
      <div class="scroll-pane" hidden={review.isComparing.value}>
        {models && <RevisionFileChooser key={models} models={models} review={review} />}
      </div>
      <div class="comparison" hidden={!review.isComparing.value}>
        <div class="split">
          <div class="comparison-side">
            <h3>Old{comparison && `: ${comparison.old || session.part.value.title}`}</h3>
            {hasOldDrawing && <RevisionSheet side="old" review={review} />}
            <PageFrame title="The old revision" loader={review.oldPage} hidden={hasOldDrawing} />
          </div>
          <div class="comparison-side">
            <h3>
              New
              {comparison &&
                `: ${comparison.new || (hasNewDrawing ? "the drawing" : "the model")}, from ${comparison.fileNames.join(", ")}`}
            </h3>
            {hasNewDrawing && <RevisionSheet side="new" review={review} />}
            <PageFrame title="The new revision" loader={review.newPage} hidden={hasNewDrawing} />
          </div>
        </div>
        <div class="toolbar">
          {(hasOldDrawing || hasNewDrawing) && (
            <ZoomButtons views={[review.oldDrawing, review.newDrawing]} />
          )}
          {comparison && <ComparisonToolbar comparison={comparison} review={review} />}
        </div>
        <div class="changes">
          {comparison && (
            <ComparisonWarnings comparison={comparison} allowsOtherPart={review.allowsOtherPart} />
          )}
          {comparison && <ChangeTable comparison={comparison} review={review} />}
        </div>
      </div>
    </>
  );
}
