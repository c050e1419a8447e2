// Loads the 3D page into a `PageFrame`, and keeps it up to date.

import { signal } from "@preact/signals";

import type { HostedPage, PageHost } from "../../shared/hosting";
import type { Contents } from "../../shared/pageTypes";
import { documentUrl } from "../api/client";
import { showDropOverlay } from "../fileDrop";
import { ProgressTask } from "../status/tasks";
import type { PageResponse } from "../wireTypes";

export class PageLoader {
  /** What the frame should load. */
  readonly frameSource = signal<{ url: string; host: PageHost } | undefined>(undefined);
  /** It is undefined until the page in the frame is ready. */
  readonly page = signal<HostedPage | undefined>(undefined);
  readonly contents = signal<Contents | undefined>(undefined);
  private modelHash?: string;
  private requestQueue: Promise<unknown> = Promise.resolve();

  /** Without `editor`, the page shows only the model. */
  constructor(private readonly editor?: PageHost["editor"]) {}

  /**
   * `request` gets the hash of the model in the frame, so that the server can leave the shape out.
   * Requests run one at a time, because each depends on what the one before it loaded.
   */
  load<Response extends PageResponse>(
    request: (modelHash?: string) => Promise<Response>,
  ): Promise<Response> {
    const run = async (): Promise<Response> => {
      const response = await request(this.modelHash);
      if (response.contents) this.page.value?.update(response.contents);
      else await this.openDocument(response.document ?? "");
      this.contents.value = response.contents ?? this.page.value?.contents;
      this.modelHash = response.shown;
      return response;
    };
    const response = this.requestQueue.then(run, run);
    this.requestQueue = response;
    return response;
  }

  private async openDocument(id: string): Promise<void> {
    const task = new ProgressTask("Loading the 3D view");
    this.page.value = undefined;
    this.modelHash = undefined;
    try {
      this.page.value = await new Promise<HostedPage>((onReady, onError) => {
        const host = { editor: this.editor, onReady, onError, onFileDrag: showDropOverlay };
        this.frameSource.value = { url: documentUrl(id), host };
      });
    } finally {
      task.end();
    }
  }
}
