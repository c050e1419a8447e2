// The 3D page's entry point.

import { isFileDrag } from "../shared/dom";
import type { HostingFrame } from "../shared/hosting";
import type { Scene } from "../shared/pageTypes";
import { unpackScene } from "./embeddedData";
import { Page } from "./page";

const host = (frameElement as HostingFrame | null)?.hextagHost;

/** Decodes with `URLSearchParams`, because `decodeURIComponent` throws on a malformed escape. */
function tagInAddress(): string {
  return location.hash
    .slice(1)
    .replace(
      /(%[0-9a-f]{2})+/gi,
      (escapeSequence) => new URLSearchParams(`a=${escapeSequence}`).get("a") ?? "",
    );
}

function start(scene: Scene): void {
  const page = new Page(scene, host);
  addEventListener("hashchange", () => page.selectTag(tagInAddress()));
  addEventListener("dragenter", (event) => {
    if (isFileDrag(event)) host?.onFileDrag();
  });
  page.selectTag(tagInAddress());
  host?.onReady(page);
}

unpackScene()
  .then(start)
  .catch((error: unknown) => {
    document.body.replaceChildren(`This page could not be opened: ${String(error)}`);
    host?.onError(error);
  });
