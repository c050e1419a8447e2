import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";

import * as api from "../api/client";
import { discardUploads, uploadFiles } from "../api/files";
import { formatDrawingTypes, settings } from "../api/settings";
import { ActionButton } from "../components/ActionButton";
import { DiagnosticList } from "../components/DiagnosticList";
import { DropZone } from "../components/DropZone";
import { Hint } from "../components/Hint";
import { ListColumnsForm, type PendingList, previewList } from "../components/ListColumnsForm";
import { PartStatus } from "../components/PartStatus";
import { type Column, Table } from "../components/Table";
import { formatCount, formatTime } from "../format";
import { useDropTarget } from "../hooks/useDropTarget";
import { partLink } from "../routes";
import { showSuccess } from "../status/notices";
import type { PartListResponse, PartSummary } from "../wireTypes";
import { type PossibleRevision, RevisionDialog } from "./RevisionDialog";

const TABLE_FILE_NAME = /\.(csv|tsv|txt|xlsx|xlsm)$/i;

const PART_COLUMNS: Column<PartSummary>[] = [
  { heading: "Part", cell: (part) => <a href={partLink(part.ledger)}>{part.title}</a> },
  { heading: "Characteristics", cell: (part) => part.characteristics },
  { heading: "Status", cell: (part) => <PartStatus part={part} /> },
  { heading: "Last changed", cell: (part) => part.changed && formatTime(part.changed) },
  { heading: "Ledger file", cell: (part) => part.ledger },
];

interface Props {
  listing: PartListResponse;
  reload: () => Promise<void>;
}

/** The first screen: the folder's parts, and the place to start a new one. */
export function PartListScreen({ listing, reload }: Props): JSX.Element {
  const possibleRevision = useSignal<PossibleRevision | undefined>(undefined);
  const pendingList = useSignal<PendingList | undefined>(undefined);

  async function createParts(
    paths: string[],
    isSeparate = false,
    columns?: string[],
  ): Promise<void> {
    const request = { files: paths, isSeparate, columns };
    const response = await api.createParts(request).catch((error: unknown) => {
      discardUploads(paths);
      throw error;
    });
    if (response.revises) {
      possibleRevision.value = {
        paths,
        part: response.revises,
        isNameTaken: response.isNameTaken,
      };
      return;
    }
    discardUploads(paths);
    const { ledgers } = response;
    if (ledgers.length === 1 && ledgers[0]) {
      showSuccess(`The tags are saved in ${ledgers[0]}.`, response.diagnostics);
      location.hash = partLink(ledgers[0]);
    } else {
      showSuccess(`Added ${formatCount(ledgers.length, "part")}.`, response.diagnostics);
      await reload();
    }
  }

  async function createFromFiles(files: File[]): Promise<void> {
    pendingList.value = undefined;
    const paths = await uploadFiles(files);
    const [path = ""] = paths;
    const isTable = files.length === 1 && TABLE_FILE_NAME.test(path);
    const list = isTable ? await previewList(files, path) : undefined;
    await createParts(paths).catch((error: unknown) => {
      // Another role for a column may settle the error.
      pendingList.value = list;
      throw error;
    });
  }

  useDropTarget(() => ({
    prompt: "Drop a drawing or a model to tag it",
    onFiles: createFromFiles,
  }));
  useLayoutEffect(() => {
    document.title = "hextag";
  }, []);

  const modelColumns: Column<string>[] = [
    { heading: "File", cell: (path) => path },
    {
      heading: "",
      cell: (path) => (
        <ActionButton aria-label={`Tag ${path}`} action={() => createParts([path])}>
          Tag
        </ActionButton>
      ),
    },
  ];
  return (
    <>
      <header>
        <h1>hextag</h1>
        <span>{settings.folder}</span>
      </header>
      <div class="scroll-pane">
        <div class="narrow">
          <DropZone
            heading="Drop a drawing or a model here to tag it"
            onFiles={createFromFiles}
            hint={`A drawing as ${formatDrawingTypes()}, or a model as QIF or STEP AP242 with any files that it links to, up to ${settings.maxUploadMegabytes} MB. You can also drop a ledger or a balloon list. Your files stay on this computer.`}
          />
          {possibleRevision.value && (
            <RevisionDialog
              key={possibleRevision.value}
              revision={possibleRevision.value}
              onTagSeparately={(paths) => createParts(paths, true)}
              onClose={() => (possibleRevision.value = undefined)}
            />
          )}
          {pendingList.value && (
            <ListColumnsForm
              key={pendingList.value}
              list={pendingList.value}
              onImport={async (files, columns) =>
                createParts(await uploadFiles(files), false, columns)
              }
              onCancel={() => (pendingList.value = undefined)}
            />
          )}
          <DiagnosticList warnings={listing.diagnostics} />
          <h2>Parts</h2>
          {listing.parts.length ? (
            <Table label="Parts" rows={listing.parts} columns={PART_COLUMNS} />
          ) : (
            <Hint>This folder has no parts yet.</Hint>
          )}
          {listing.models.length > 0 && (
            <>
              <h2>Files not yet tagged</h2>
              <Table label="Files not yet tagged" rows={listing.models} columns={modelColumns} />
            </>
          )}
        </div>
      </div>
    </>
  );
}
