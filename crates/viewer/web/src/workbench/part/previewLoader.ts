// Creates the document that a `DocumentPreview` shows and downloads.

import { signal } from "@preact/signals";

import * as api from "../api/client";
import { type Diagnostic, diagnosticFromError } from "../status/diagnostic";
import type { DocumentContent } from "../wireTypes";
import type { PartSession } from "./session";

export interface ChosenDocument {
  content: DocumentContent;
  /** What the file name adds to the part's name, such as `-plan`. */
  nameSuffix: string;
}

export class PreviewLoader {
  readonly preview = signal<{ url?: string; warnings?: Diagnostic[]; error?: Diagnostic }>({});
  private latestRequestNumber = 0;

  /** `readForm` returns the document that the form beside the preview now describes. */
  constructor(
    private readonly session: PartSession,
    private readonly readForm: () => ChosenDocument | Promise<ChosenDocument>,
  ) {}

  /** An error is shown in place of the preview, so this never rejects. */
  async refresh(): Promise<void> {
    const requestNumber = ++this.latestRequestNumber;
    try {
      const { content } = await this.readForm();
      const response = await api.createDocument({
        ledger: this.session.ledger,
        what: content,
        format: "html",
        isShown: true,
      });
      if (requestNumber !== this.latestRequestNumber) return;
      this.preview.value = {
        url: api.documentUrl(response.document),
        warnings: response.diagnostics,
      };
    } catch (error) {
      if (requestNumber === this.latestRequestNumber)
        this.preview.value = { error: diagnosticFromError(error) };
    }
  }

  async download(extension: string): Promise<void> {
    const { content, nameSuffix } = await this.readForm();
    await this.session.download(content, `${nameSuffix}.${extension}`);
  }
}
