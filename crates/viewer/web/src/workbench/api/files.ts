// Uploads and downloads.

import { downloadUrl } from "../../shared/dom";
import { DiagnosticError } from "../status/diagnostic";
import { ProgressTask } from "../status/tasks";
import { discardFiles, documentUrl, uploadFile } from "./client";
import { settings } from "./settings";

function checkUploadSize(file: File): void {
  if (file.size <= settings.maxUploadMegabytes * 1e6) return;
  throw new DiagnosticError({
    message: `The file is larger than the upload limit of ${settings.maxUploadMegabytes} MB.`,
    place: file.name,
    help: "Copy it into the workbench’s folder, or start the workbench with a higher --max-upload.",
  });
}

/** A dropped folder looks like a file until it is read. */
async function checkReadable(file: File): Promise<void> {
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch {
    throw new DiagnosticError({
      message: "The file could not be read.",
      place: file.name,
      help: "If it is a folder, open it and drop the files inside.",
    });
  }
}

/** Returns the paths by which calls refer to the files. Pass them to `discardUploads` afterward. */
export async function uploadFiles(files: File[]): Promise<string[]> {
  for (const file of files) checkUploadSize(file);
  const dropId = crypto.randomUUID();
  const task = new ProgressTask("Copying");
  const totalBytes = files.reduce((sum, file) => sum + file.size, 0);
  const paths: string[] = [];
  let finishedBytes = 0;
  try {
    for (const file of files) {
      await checkReadable(file);
      const response = await uploadFile({ drop: dropId, name: file.name }, file, (bytesSent) =>
        task.update(`Copying ${file.name}`, finishedBytes + bytesSent, totalBytes),
      );
      paths.push(response.file);
      finishedBytes += file.size;
    }
    return paths;
  } catch (error) {
    discardUploads(paths);
    throw error;
  } finally {
    task.end();
  }
}

/** A failure is ignored, because the server deletes leftover uploads at a later start. */
export function discardUploads(paths: string[]): void {
  if (paths.length) discardFiles({ files: paths }).catch(() => undefined);
}

/** Keeps the files on the server only while `action` runs. */
export async function withUploads<Result>(
  files: File[],
  action: (paths: string[]) => Promise<Result>,
): Promise<Result> {
  const paths = await uploadFiles(files);
  try {
    return await action(paths);
  } finally {
    discardUploads(paths);
  }
}

export function downloadDocument(id: string, fileName: string): void {
  downloadUrl(documentUrl(id), fileName.replace(/[^\p{L}\p{N}._-]+/gu, "-"));
}
