import type { ComponentChildren, JSX } from "preact";

import { ActionButton } from "../components/ActionButton";
import { DiagnosticList } from "../components/DiagnosticList";
import { DiagnosticView } from "../components/DiagnosticView";
import { FieldRow } from "../components/FieldRow";
import { showDropOverlay } from "../fileDrop";
import type { PreviewLoader } from "./previewLoader";

const FORMAT_LABELS = { qif: "QIF", pdf: "PDF", xlsx: "Excel", html: "HTML" };

interface Props {
  loader: PreviewLoader;
  formats: (keyof typeof FORMAT_LABELS)[];
  /** The form. A change to any of its fields refreshes the preview. */
  children: ComponentChildren;
}

function prepareFrame({ contentWindow, contentDocument }: HTMLIFrameElement): void {
  contentWindow?.addEventListener("dragenter", showDropOverlay);
  // A sheet of paper is usually wider than the frame, so it is scaled down to fit.
  const root = contentDocument?.documentElement;
  if (root) root.style.zoom = String(Math.min(1, (0.97 * root.clientWidth) / root.scrollWidth));
}

/** A form on the left. On the right, its document as it will be printed, with download buttons. */
export function DocumentPreview({ loader, formats, children }: Props): JSX.Element {
  const { url, warnings, error } = loader.preview.value;
  return (
    <div class="split">
      <div class="side-panel form" onChange={() => void loader.refresh()}>
        {children}
      </div>
      <div class="preview">
        <div hidden={!!error}>
          <FieldRow>
            <span class="muted">Download as</span>
            {formats.map((format) => (
              <ActionButton key={format} action={() => loader.download(format)}>
                {FORMAT_LABELS[format]}
              </ActionButton>
            ))}
          </FieldRow>
        </div>
        <div class="preview-messages">
          <DiagnosticList warnings={warnings} />
          {error && (
            <div class="preview-error" role="alert">
              <DiagnosticView diagnostic={error} />
            </div>
          )}
        </div>
        <div class="frame">
          {url && (
            <iframe
              key={url}
              title="Preview"
              sandbox="allow-same-origin"
              src={url}
              onLoad={(event) => prepareFrame(event.currentTarget)}
            />
          )}
        </div>
      </div>
    </div>
  );
}
