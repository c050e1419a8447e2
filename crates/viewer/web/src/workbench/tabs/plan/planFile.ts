import { signal } from "@preact/signals";

import * as api from "../../api/client";
import { withUploads } from "../../api/files";

/** The choice of an equipment list or a rules file, from the folder or from an upload. */
export class PlanFile {
  readonly availablePaths = signal<string[]>([]);
  readonly selectedPath = signal<string | null>(null);

  /** Lists the folder's files. With `uploadPath`, first stores that upload and selects it. */
  async load(uploadPath?: string): Promise<void> {
    const response = await api.storeAndListEquipmentFiles({ file: uploadPath });
    const path = response.file ?? this.selectedPath.value;
    this.availablePaths.value = response.files;
    this.selectedPath.value = path !== null && response.files.includes(path) ? path : null;
  }

  upload(file: File): Promise<void> {
    return withUploads([file], ([path]) => this.load(path));
  }
}
