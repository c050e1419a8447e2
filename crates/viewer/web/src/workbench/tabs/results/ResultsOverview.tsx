import type { JSX } from "preact";

import { ActionButton } from "../../components/ActionButton";
import { DiagnosticList } from "../../components/DiagnosticList";
import { Sentence } from "../../components/Sentence";
import { type Column, Table } from "../../components/Table";
import { formatTime } from "../../format";
import type { ImportedFile, NameMapping, UnmatchedName } from "../../wireTypes";
import { InspectedParts } from "./InspectedParts";
import { NameMatcher } from "./NameMatcher";
import { ReplacementReason } from "./ReplacementReason";
import type { ResultsState } from "./resultsState";

/** The lists in the left half of the Results tab. */
export function ResultsOverview({ results }: { results: ResultsState }): JSX.Element | null {
  if (!results.overview.value) return null;
  const { parts, unmatched, mappings, imports, disputed, diagnostics } = results.overview.value;

  function removeMapping({ name }: NameMapping): Promise<void> {
    return results.applyChange({ mapping: [name, ""] }, `Removed the match for “${name}”.`);
  }

  function removeFile({ id, file }: ImportedFile): Promise<void> {
    return results.applyChange(
      { import: id },
      `Removed the results of ${file}. Undo brings them back.`,
    );
  }

  const unmatchedColumns: Column<UnmatchedName>[] = [
    { heading: "Name", cell: ({ name }) => name },
    { heading: "Count", cell: ({ count }) => count },
    {
      heading: "Reason",
      cell: ({ reason, first }) => <Sentence text={`${reason}; first found in ${first}`} />,
    },
    {
      heading: "Match to tag",
      cell: ({ name }) => <NameMatcher key={name} name={name} results={results} />,
    },
  ];
  const mappingColumns: Column<NameMapping>[] = [
    { heading: "Name", cell: ({ name }) => name },
    { heading: "Tag", cell: ({ tag }) => tag },
    {
      heading: "",
      cell: (mapping) => (
        <ActionButton
          aria-label={`Remove the match for ${mapping.name}`}
          action={() => removeMapping(mapping)}
        >
          Remove
        </ActionButton>
      ),
    },
  ];
  const fileColumns: Column<ImportedFile>[] = [
    { heading: "File", cell: ({ file }) => file },
    { heading: "Imported", cell: ({ time }) => formatTime(time) },
    { heading: "Measurements", cell: ({ measurements }) => measurements },
    { heading: "Reason", cell: ({ reason }) => reason },
    {
      heading: "",
      cell: (importedFile) => (
        <ActionButton
          aria-label={`Remove ${importedFile.file}`}
          action={() => removeFile(importedFile)}
        >
          Remove
        </ActionButton>
      ),
    },
  ];
  return (
    <div>
      <DiagnosticList warnings={diagnostics} />
      {imports
        .filter(({ needsReason }) => needsReason)
        .map((importedFile) => (
          <ReplacementReason key={importedFile.id} importedFile={importedFile} results={results} />
        ))}
      {unmatched.length > 0 && (
        <>
          <h2>Unmatched measurements</h2>
          <Table label="Unmatched measurements" rows={unmatched} columns={unmatchedColumns} />
        </>
      )}
      {parts.length > 0 && (
        <InspectedParts
          parts={parts}
          disputedCount={disputed}
          onSelect={(part) => results.selectPart(part)}
        />
      )}
      {mappings.length > 0 && (
        <>
          <h2>Names that you matched</h2>
          <Table
            label="Matched names"
            rows={mappings}
            columns={mappingColumns}
            rowKey={({ name }) => name}
          />
        </>
      )}
      {imports.length > 0 && (
        <>
          <h2>Imported files</h2>
          <Table
            label="Imported files"
            rows={imports.toReversed()}
            columns={fileColumns}
            rowKey={({ id }) => id}
          />
        </>
      )}
    </div>
  );
}
