import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";

import type { HostingFrame } from "../../shared/hosting";
import type { PageLoader } from "./pageLoader";

interface Props {
  title: string;
  loader: PageLoader;
  /** Beside a drawing, the page is only its list of characteristics. */
  isListOnly?: boolean;
  hidden?: boolean;
}

/** The 3D page, in a frame. */
export function PageFrame({ title, loader, isListOnly = false, hidden }: Props): JSX.Element {
  const source = loader.frameSource.value;
  const page = loader.page.value;
  useLayoutEffect(() => page?.setListOnly(isListOnly), [page, isListOnly]);

  function attachHost(frame: HostingFrame | null): void {
    if (frame) frame.hextagHost = source?.host;
  }

  function checkLoaded(frame: HTMLIFrameElement): void {
    // An error from the server is plain text, with no style sheet.
    if (!frame.contentDocument?.querySelector("style"))
      source?.host.onError(new Error("The 3D view could not be loaded."));
  }

  return (
    <div class={isListOnly ? "frame beside-sheet" : "frame"} hidden={hidden}>
      {source && (
        <iframe
          key={source}
          ref={attachHost}
          title={title}
          src={source.url}
          onLoad={(event) => checkLoaded(event.currentTarget)}
        />
      )}
    </div>
  );
}
