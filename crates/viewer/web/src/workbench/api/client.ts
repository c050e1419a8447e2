// One function for each of the server's calls.

import { ProgressTask } from "../status/tasks";
import type * as wire from "../wireTypes";
import { post, routeUrl } from "./transport";

const PROGRESS_POLL_MILLISECONDS = 400;

/** Makes a call that is always quick, and so needs no progress bar. */
function callWithoutProgress<Response>(route: string, request: object): Promise<Response> {
  return post(routeUrl(route), JSON.stringify(request));
}

/**
 * If the call is slow, shows a progress bar with `label` until the server reports its own stage.
 */
async function callWithProgress<Response>(
  route: string,
  request: object,
  label: string,
): Promise<Response> {
  const task = new ProgressTask(label);
  const poll = async (): Promise<void> => {
    const progress = await getProgress(task.id);
    if (!progress) return;
    const { doing: stage, done, total } = progress;
    task.update(total ? `${stage}: ${done} of ${total}` : stage, done, total);
  };
  // A failed poll is ignored: if the server has stopped, the call itself reports that.
  const timer = setInterval(() => void poll().catch(() => undefined), PROGRESS_POLL_MILLISECONDS);
  try {
    return await post(routeUrl(route, { job: task.id }), JSON.stringify(request));
  } finally {
    clearInterval(timer);
    task.end();
  }
}

/** Returns `null` if the job is not running. */
async function getProgress(job: string): Promise<wire.JobProgress | null> {
  const response = await fetch(routeUrl("progress", { job }));
  return (await response.json()) as wire.JobProgress | null;
}

/** The address of a document that an earlier call produced. */
export function documentUrl(id: string): string {
  return routeUrl("fetch", { id });
}

export function uploadFile(
  request: wire.UploadRequest,
  file: Blob,
  onProgress: (bytesSent: number) => void,
): Promise<wire.UploadResponse> {
  return post(routeUrl("upload", { ...request }), file, onProgress);
}

export function discardFiles(request: wire.DiscardRequest): Promise<void> {
  return callWithoutProgress("discard", request);
}

export function listParts(): Promise<wire.PartListResponse> {
  return callWithProgress("parts", {}, "Listing the parts");
}

export function createParts(request: wire.CreatePartsRequest): Promise<wire.CreatePartsResponse> {
  return callWithProgress("take", request, "Tagging");
}

export function getPart(request: wire.LedgerRequest): Promise<wire.PartResponse> {
  return callWithProgress("part", request, "Opening the part");
}

export function getVersion(request: wire.LedgerRequest): Promise<wire.VersionResponse> {
  return callWithoutProgress("version", request);
}

export function getFindings(request: wire.LedgerRequest): Promise<wire.FindingsResponse> {
  return callWithProgress("findings", request, "Checking the model");
}

export function getPage(request: wire.PageRequest): Promise<wire.PageResponse> {
  return callWithProgress("page", request, "Loading the characteristics");
}

export function getDrawing(request: wire.LedgerRequest): Promise<wire.DrawingContents> {
  return callWithProgress("drawing", request, "Reading the drawing");
}

export function getSheetPicture(
  request: wire.SheetPictureRequest,
): Promise<wire.SheetPictureResponse> {
  return callWithProgress("sheet-picture", request, "Drawing the sheet");
}

export function readBox(request: wire.BoxRequest): Promise<wire.BoxReading> {
  return callWithProgress("read-box", request, "Reading the box");
}

export function getGlyphShapes(request: wire.BoxRequest): Promise<wire.GlyphShapesResponse> {
  return callWithoutProgress("glyph-shapes", request);
}

export function explainDesignator(request: wire.ExplainRequest): Promise<wire.ExplainResponse> {
  return callWithoutProgress("explain", request);
}

export function getProposals(request: wire.ProposalsRequest): Promise<wire.ProposalsResponse> {
  return callWithoutProgress("proposals", request);
}

export function editLedger(request: wire.EditRequest): Promise<wire.EditResponse> {
  return callWithProgress("edit", request, "Saving");
}

export function getGeneralTolerances(
  request: wire.TolerancesRequest,
): Promise<wire.TolerancesResponse> {
  return callWithProgress("tolerances", request, "Applying the general tolerances");
}

export function getImportLayouts(
  request: wire.ImportLayoutsRequest,
): Promise<wire.LayoutsResponse> {
  return callWithProgress("import-layouts", request, "Reading the columns");
}

export function release(request: wire.ReleaseRequest): Promise<wire.ReleaseResponse> {
  return callWithProgress("release", request, "Releasing");
}

export function redo(request: wire.UndoRequest): Promise<wire.Warnings> {
  return callWithProgress("redo", request, "Redoing");
}

export function undo(request: wire.UndoRequest): Promise<wire.Warnings> {
  return callWithProgress("undo", request, "Undoing");
}

export function mergeLedgers(request: wire.MergeRequest): Promise<wire.MergeResponse> {
  return callWithProgress("merge", request, "Merging");
}

export function compareRevision(request: wire.CompareRequest): Promise<wire.CompareResponse> {
  return callWithProgress("compare", request, "Comparing the revisions");
}

export function acceptRevision(request: wire.ReviseRequest): Promise<wire.ReviseResponse> {
  return callWithProgress("revise", request, "Updating to the new revision");
}

export function getResults(request: wire.LedgerRequest): Promise<wire.ResultsResponse> {
  return callWithProgress("results", request, "Evaluating the results");
}

export function listSerials(request: wire.LedgerRequest): Promise<wire.SerialsResponse> {
  return callWithProgress("serials", request, "Listing the serial numbers");
}

export function getMeasurements(
  request: wire.MeasurementsRequest,
): Promise<wire.MeasurementsResponse> {
  return callWithProgress("measurements", request, "Evaluating the measurements");
}

export function getEntryRows(request: wire.LedgerRequest): Promise<wire.EntryRowsResponse> {
  return callWithProgress("entry", request, "Listing the characteristics");
}

export function getResultsLayouts(
  request: wire.ImportResultsRequest,
): Promise<wire.LayoutsResponse> {
  return callWithProgress("results-layouts", request, "Reading the columns");
}

export function importResults(
  request: wire.ImportResultsRequest,
): Promise<wire.AddResultsResponse> {
  return callWithProgress("add-results", request, "Reading the files");
}

export function enterResults(request: wire.EnterResultsRequest): Promise<wire.AddResultsResponse> {
  return callWithProgress("type-results", request, "Saving");
}

export function changeResults(request: wire.ChangeResultsRequest): Promise<wire.Warnings> {
  return callWithProgress("change-results", request, "Saving");
}

export function storeAndListEquipmentFiles(
  request: wire.EquipmentFilesRequest,
): Promise<wire.EquipmentFilesResponse> {
  return callWithProgress("keep-equipment", request, "Listing the files");
}

export function getReportHeader(
  request: wire.ReportHeaderRequest,
): Promise<wire.ReportHeaderResponse> {
  return callWithProgress("header", request, "Loading the report header");
}

export function createDocument(request: wire.DocumentRequest): Promise<wire.DocumentResponse> {
  return callWithProgress("document", request, "Creating the document");
}
