//! The column headings that are recognized, and which columns make which kind of table.

use std::sync::LazyLock;

use hextag_diagnostic::Diagnostic;
use hextag_ingest::{normalize_heading, quoted};

use crate::codes;
use crate::grid::{ColumnKind, Header, Sheet, SpellingIndex, index_spellings};

pub(crate) type TableHeader<'a> = Header<'a, Column>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Column {
    BaseTag,
    BaseUuid,
    Balloon,
    /// A running number, which serves as the balloon if there is no balloon column.
    ItemNumber,
    /// A balloon or a source requirement's id, depending on the other columns.
    Id,
    Requirement,
    Description,
    CharacteristicType,
    Nominal,
    UpperTolerance,
    /// A lower tolerance that may or may not have its sign.
    LowerTolerance,
    /// A lower tolerance that is always taken as signed.
    LowerDeviation,
    /// A distance below the nominal, which may or may not have its minus sign.
    MinusTolerance,
    PlusMinus,
    Tolerance,
    UpperLimit,
    LowerLimit,
    Datums,
    Unit,
    Quantity,
    Criticality,
    VerificationPlan,
    DataReporting,
    /// A source requirement's id.
    RequirementAssociation,
    DrawingSheet,
    DrawingZone,
    Location,
    Feature,
    Uuid,
    Link,
}

/// The spellings of each heading, in the form of [`normalize_heading`]. The preferred one is first.
#[rustfmt::skip]
const SPELLINGS: &[(Column, &str)] = &[
    (Column::BaseTag, "pctagbase"),
    (Column::BaseUuid, "pcuuidbase"),
    (
        Column::Balloon,
        "balloon balloonno balloonnumber balloon# balloonid bubble bubbleno \
        bubblenumber bubble# charno charnumber char# charid characteristicno characteristicnumber \
        characteristic# characteristicid tag pctag tagno dimno dim# merkmalnr merkmalsnr \
        merkmalnummer merkmalsnummer pruefmerkmalnr stempelnr stempel ballon ballonnr",
    ),
    (Column::ItemNumber, "item itemno itemnumber item# pos posnr char no nr number # lfdnr nummer srno"),
    (Column::Id, "id identifier key issuekey kennung"),
    (
        Column::Requirement,
        "requirement requirements drawingrequirement specification spec \
        specifications dimensionspecification dimension dimensions callout requirementtext \
        reqiftext objecttext primarytext text anforderung anforderungstext spezifikation \
        zeichnungsmass pruefmass vorgabe sollvorgabe",
    ),
    (
        Column::Description,
        "characteristic description characteristicdescription summary title \
        pruefmerkmal merkmal beschreibung bezeichnung",
    ),
    (Column::CharacteristicType, "characteristictype dimensiontype type kind gdt symbol merkmalsart art typ"),
    (
        Column::Nominal,
        "nominal nominalvalue nominalsize nominaldimension nom target targetvalue \
        nennmass nennwert sollwert sollmass soll mass",
    ),
    (
        Column::UpperTolerance,
        "uppertolerance uppertol upperdeviation upperdev toleranceupper \
        tolupper +tolerance +tol tolerance+ tol+ plustolerance plustol tolplus toleranceplus \
        maxtolerance maxtol tolmax utol plus + oberesabmass obereabweichung oberetoleranz \
        oberetol obtol otol ot +toleranz toleranz+ obentoleranz",
    ),
    (
        Column::LowerTolerance,
        "lowertolerance lowertol tolerancelower tollower mintolerance mintol \
        tolmin ltol unteretoleranz unteretol unttol ut untentoleranz",
    ),
    (Column::LowerDeviation, "lowerdeviation lowerdev unteresabmass untereabweichung"),
    (
        Column::MinusTolerance,
        "-tolerance -tol tolerance- tol- minustolerance minustol tolminus \
        toleranceminus minus - -toleranz toleranz-",
    ),
    (Column::PlusMinus, "±tolerance ±tol tolerance± tol± ± plusminus ±toleranz toleranz±"),
    (Column::Tolerance, "tolerance tol tolerances tolerancezone toleranz"),
    (
        Column::UpperLimit,
        "upperlimit upperlimits upperspeclimit upperspecificationlimit upperspec \
        usl maxlimit highlimit maximum max upper high hoechstmass groesstmass obergrenze \
        oberegrenze oberergrenzwert ogw osg otg",
    ),
    (
        Column::LowerLimit,
        "lowerlimit lowerlimits lowerspeclimit lowerspecificationlimit lowerspec \
        lsl minlimit lowlimit minimum min lower low mindestmass kleinstmass untergrenze \
        unteregrenze unterergrenzwert ugw usg utg",
    ),
    (Column::Datums, "datums datumreferences datumreference bezuege bezug"),
    (Column::Unit, "unit units uom unitofmeasure unitofmeasurement einheit masseinheit"),
    (
        Column::Quantity,
        "quantity qty places noofplaces numberofplaces count instances anzahl menge",
    ),
    (
        Column::Criticality,
        "criticality characteristicdesignator classification class \
        characteristicclass designator keycharacteristic specialcharacteristic kritikalitaet \
        merkmalsklasse klasse klassifizierung besonderesmerkmal",
    ),
    (
        Column::VerificationPlan,
        "verificationplan verificationmethod inspectionmethod measurementmethod method \
        gauge gage gaugetype gagetype inspectionequipment measuringequipment inspectiontool \
        equipment instrument designedqualifiedtooling designedtooling pruefmethode pruefmittel \
        messmittel pruefverfahren",
    ),
    (Column::DataReporting, "datareporting reporting"),
    (
        Column::RequirementAssociation,
        "requirementassociation requirementid reqid requirementno reqno req# \
        requirementnumber reqifforeignid foreignid objectidentifier anforderungsid anforderungsnr",
    ),
    (Column::DrawingSheet, "sheet sheetno sht page blatt seite"),
    (Column::DrawingZone, "zone drawingzone grid feld zeichnungsfeld planquadrat"),
    (Column::Location, "referencelocation location reflocation drawinglocation sheetzone ort lage"),
    (Column::Feature, "feature featurename features element"),
    (Column::Uuid, "uuid guid pcuuid characteristicuuid requirementuuid qpid"),
    (Column::Link, "link url uri hyperlink requirementlink weblink verweis"),
];

impl ColumnKind for Column {
    fn from_heading_key(key: &str) -> Option<(Self, usize)> {
        static COLUMN_BY_SPELLING: LazyLock<SpellingIndex<Column>> =
            LazyLock::new(|| index_spellings(SPELLINGS));
        COLUMN_BY_SPELLING.get(key).copied()
    }
}

pub(crate) const NOMINAL_AND_LIMIT_COLUMNS: [Column; 9] = [
    Column::Nominal,
    Column::UpperTolerance,
    Column::LowerTolerance,
    Column::LowerDeviation,
    Column::MinusTolerance,
    Column::PlusMinus,
    Column::Tolerance,
    Column::UpperLimit,
    Column::LowerLimit,
];

/// If a workbook has sheets of several kinds, it is read as the kind that comes first here.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum TableKind {
    Edits,
    Balloons,
    Requirements,
}

pub(crate) fn table_kind(header: &TableHeader) -> Option<TableKind> {
    use Column::*;
    let has_any = |columns: &[Column]| columns.iter().any(|&column| header.has_column(column));
    let (has_text, has_values) =
        (has_any(&[Requirement, Description]), has_any(&NOMINAL_AND_LIMIT_COLUMNS));
    let is_from_drawing =
        has_values || has_any(&[Balloon, Unit, Quantity, DrawingSheet, DrawingZone]);
    if header.has_column(BaseTag) {
        Some(TableKind::Edits)
    } else if !is_from_drawing
        && has_any(&[Id, RequirementAssociation])
        && (has_text || has_any(&[Link, Uuid]))
    {
        Some(TableKind::Requirements)
    } else {
        (has_any(&[Balloon, ItemNumber, Id]) && (has_text || has_values))
            .then_some(TableKind::Balloons)
    }
}

/// Whether a row that starts with this text holds totals or signatures.
pub(crate) fn is_footer(text: &str) -> bool {
    const FOOTER_WORDS: &str = "total totals subtotal grand sum count summe gesamt anzahl end ende page seite \
        signature signed prepared approved checked inspected reviewed printed generated exported \
        created date datum erstellt geprueft unterschrift";
    if !text.contains(char::is_alphabetic) {
        return false;
    }
    let first_word = text.split([' ', ':']).map(normalize_heading).find(|word| !word.is_empty());
    first_word.is_some_and(|first_word| FOOTER_WORDS.split(' ').any(|word| word == first_word))
}

/// The error for a file with no header. It quotes the row that looks most like one.
pub(crate) fn no_header_error(sheets: &[Sheet]) -> Diagnostic {
    const REQUIRED_HEADINGS_ADVICE: &str =
        "add a row of headings, such as `Balloon` and `Requirement`";
    let rows = sheets.iter().flat_map(|sheet| sheet.rows.iter().take(20)).rev();
    let likeliest_header = rows.max_by_key(|row| {
        (
            row.cells.iter().filter_map(|cell| Column::from_heading(&cell.text)).count(),
            row.cells.len(),
        )
    });
    let Some(row) = likeliest_header else {
        return Diagnostic::error(codes::EMPTY, "the table is empty");
    };
    let quoted_cells: Vec<_> = row.cells.iter().take(8).map(|cell| quoted(&cell.text)).collect();
    let first_address = row.cells.first().map_or(String::new(), |cell| cell.address.to_string());
    let message = format!(
        "no header row was found (the row at {first_address} has {})",
        quoted_cells.join(", ")
    );
    Diagnostic::error(codes::NO_HEADER, message)
        .at_line(row.number)
        .with_advice(REQUIRED_HEADINGS_ADVICE, [])
}
