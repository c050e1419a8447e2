//! The column headings and title labels that are recognized in tables of results.

use std::sync::LazyLock;

use hextag_ingest::normalize_heading;

use crate::columns::Column;
use crate::grid::{ColumnKind, SpellingIndex, index_spellings};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ResultField {
    Tag,
    Extension,
    /// A running number or an id, which serves as the balloon if there is no tag column.
    ItemNumber,
    Uuid,
    Name,
    Feature,
    Requirement,
    Serial,
    /// A heading such as `Part` or `Sample`. It holds serial numbers, unless another column holds
    /// them or it is the same in every row.
    PartOrSample,
    Lot,
    PartNumber,
    PartName,
    Revision,
    Value,
    Deviation,
    MeasuredMin,
    MeasuredMax,
    /// `Min` and `Max` are limits or measured extremes, depending on the other columns.
    Min,
    Max,
    Bonus,
    Status,
    /// `Passed` and `Failed` are columns in which the inspector puts a check mark.
    Passed,
    Failed,
    Unit,
    Nominal,
    LowerLimit,
    UpperLimit,
    UpperTolerance,
    LowerTolerance,
    LowerDeviation,
    MinusTolerance,
    Tolerance,
    Date,
    Time,
    Device,
    Operator,
    Nonconformance,
    Comment,
    Statistic,
    /// A heading whose column is not read. It is listed so that it is not mistaken for a serial
    /// number or a tag.
    Other,
}

/// The fields that identify what was measured, with the preferred one first.
pub(super) const IDENTITY_FIELDS: [ResultField; 5] = [
    ResultField::Tag,
    ResultField::Uuid,
    ResultField::ItemNumber,
    ResultField::Name,
    ResultField::Feature,
];

/// The spellings of each heading, in the form of [`normalize_heading`]. The preferred one is first. A
/// spelling that is not here is looked up among the headings of a balloon list.
#[rustfmt::skip]
const SPELLINGS: &[(ResultField, &str)] = &[
    (ResultField::Tag, "instancetag tagid tagnumber"),
    (ResultField::Extension, "tagext tagextension"),
    (ResultField::Uuid, "instanceuuid"),
    (
        ResultField::Name,
        "characteristicname charname dimensionname name label parameter merkmalsname \
        merkmalsbezeichnung caractéristique",
    ),
    (ResultField::Feature, "featureid featurelabel"),
    (ResultField::Requirement, "specificationlimits dimensionspec"),
    (
        ResultField::Serial,
        "serial serialnumber serialno serialnr serialnum serial# serialid sn serno sernr \
        partserial partserialnumber partserialno partsn seriallotnumber seriallotno seriennummer \
        seriennr numérodesérie",
    ),
    (
        ResultField::PartOrSample,
        "sample sampleno samplenumber sample# sampleid piece pieceno workpiece partid part teil \
        probe werkstueck",
    ),
    (
        ResultField::Lot,
        "lot lotno lotnumber lot# lotid batch batchno batchnumber batch# batchid lotbatch charge \
        chargennummer chargennr los losnummer losnr",
    ),
    (
        ResultField::PartNumber,
        "partnumber partno part# pn productid teilenummer teilenr sachnummer artikelnummer",
    ),
    (ResultField::PartName, "partname productname partdescription benennung teilename"),
    (
        ResultField::Revision,
        "revision rev partrevision partrev partrevisionlevel revisionlevel revlevel \
        aenderungsstand aenderungsindex",
    ),
    (
        ResultField::Value,
        "measuredvalue actualvalue measured actual actuals meas act measurement measurements \
        measurementvalue measurementresult measurementresults actualmeasurement actualresult \
        actualresults actualdimension measureddimension measuredresult inspectionresult \
        inspectionresults organizationmeasurementresults suppliermeasurementresults reading \
        readings observed observedvalue observation value values result results istwert istmass \
        ist messwert messwerte messergebnis wert ergebnis valeur mesure",
    ),
    (ResultField::Deviation, "deviation dev deviationfromnominal abweichung abw écart"),
    (
        ResultField::MeasuredMin,
        "measuredmin minmeasured actualmin minactual measuredminimum minimummeasured resultmin \
        minresult minresults measmin istmin minist ministwert",
    ),
    (
        ResultField::MeasuredMax,
        "measuredmax maxmeasured actualmax maxactual measuredmaximum maximummeasured resultmax \
        maxresult maxresults measmax istmax maxist maxistwert",
    ),
    (ResultField::Min, "min minimum minvalue"),
    (ResultField::Max, "max maximum maxvalue"),
    (ResultField::Bonus, "bonus bonustol bonustolerance"),
    (
        ResultField::Status,
        "status verdict passfail pf oknok okng oknotok acceptreject accrej conforms conforming \
        conformance conformity judgement judgment evaluation disposition intolerance intol \
        overall overallresult bewertung beurteilung ionio",
    ),
    (ResultField::Passed, "ok pass passed accept accepted acc io"),
    (ResultField::Failed, "notok nok fail failed reject rejected rej nio"),
    (ResultField::Unit, "dimensionsin alldimensionsin"),
    (
        ResultField::Date,
        "datetime timestamp date inspectiondate measurementdate testdate dateinspected \
        datemeasured dateofinspection measuredat measuredon inspectedon dateandtime datum \
        pruefdatum messdatum dateyyyymmdd datumzeit datumuhrzeit zeitstempel",
    ),
    (ResultField::Time, "time inspectiontime measurementtime uhrzeit zeit"),
    (
        ResultField::Device,
        "device measuringdevice measurementdevice deviceid gauge gage gaugeid gageid gaugeno \
        gageno gaugenumber gagenumber cmm instrument equipment inspectionequipment \
        measuringequipment inspectiontool tool tooling designedqualifiedtooling designedtooling \
        pruefmittel messmittel messgeraet",
    ),
    (
        ResultField::Operator,
        "operator inspector inspectedby measuredby checkedby operatorname inspectorname \
        appraiser technician pruefer bediener geprueftvon",
    ),
    (
        ResultField::Nonconformance,
        "nonconformance nonconformancenumber nonconformanceno ncr ncrno ncrnumber ncr# ncno",
    ),
    (
        ResultField::Comment,
        "comment comments remark remarks note notes additionaldatacomments bemerkung \
        bemerkungen kommentar",
    ),
    (
        ResultField::Statistic,
        "mean average avg xbar median range stddev stdev sd standarddeviation sigma 3sigma 6sigma \
        3s 6s cp cpk cpl cpu cm cmk pp ppk n numberofsamples samples samplesize samplesintol \
        total totals subtotal grandtotal sum count mittelwert spannweite standardabweichung \
        summe gesamt",
    ),
    (
        ResultField::Other,
        "uuidext outtol outoftol outoftolerance oot marking customer supplier organization \
        material drawing drawingnumber drawingno drawingrev drawingrevision fairnumber \
        fairidentifier fairno faireport faireportnumber workorder order po ponumber signature \
        preparedby qtytested shift machine cavity temperature modifiers state aliases annotation \
        warning",
    ),
];

impl ColumnKind for ResultField {
    fn from_heading_key(key: &str) -> Option<(Self, usize)> {
        static FIELD_BY_SPELLING: LazyLock<SpellingIndex<ResultField>> =
            LazyLock::new(|| index_spellings(SPELLINGS));
        let from_balloon_column =
            || Column::from_heading_key(key).map(|(column, rank)| (column.into(), rank));
        FIELD_BY_SPELLING.get(key).copied().or_else(from_balloon_column)
    }
}

impl From<Column> for ResultField {
    fn from(column: Column) -> Self {
        match column {
            Column::BaseTag | Column::Balloon => Self::Tag,
            Column::BaseUuid | Column::Uuid => Self::Uuid,
            Column::ItemNumber | Column::Id => Self::ItemNumber,
            Column::Description => Self::Name,
            Column::Feature => Self::Feature,
            Column::Requirement => Self::Requirement,
            Column::Nominal => Self::Nominal,
            Column::UpperTolerance => Self::UpperTolerance,
            Column::LowerTolerance => Self::LowerTolerance,
            Column::LowerDeviation => Self::LowerDeviation,
            Column::MinusTolerance => Self::MinusTolerance,
            Column::PlusMinus | Column::Tolerance => Self::Tolerance,
            Column::UpperLimit => Self::UpperLimit,
            Column::LowerLimit => Self::LowerLimit,
            Column::Unit => Self::Unit,
            _ => Self::Other,
        }
    }
}

impl ResultField {
    /// Looks up a text that is exactly a label, with no unit or note after it.
    pub fn from_label(text: &str) -> Option<Self> {
        // Most cells are data, and a label's only digits are a form's leading field number.
        let is_data = text.bytes().skip(2).any(|byte| byte.is_ascii_digit());
        if is_data { None } else { Some(Self::from_heading_key(&normalize_heading(text))?.0) }
    }

    /// Whether the field describes a part or its inspection, and not a characteristic.
    pub fn describes_inspection(self) -> bool {
        use ResultField::*;
        matches!(
            self,
            Serial | Lot | PartNumber | PartName | Revision | Date | Time | Device | Operator
        )
    }

    /// Whether the field states what is required, and not what was measured.
    pub fn is_specification(self) -> bool {
        self.is_limit() || matches!(self, Self::Nominal | Self::Requirement)
    }

    /// Whether the field holds a limit or a tolerance.
    pub fn is_limit(self) -> bool {
        use ResultField::*;
        matches!(
            self,
            LowerLimit
                | UpperLimit
                | UpperTolerance
                | LowerTolerance
                | LowerDeviation
                | MinusTolerance
                | Tolerance
        )
    }
}

/// Whether a line has several cells, one of which is a heading for tags, serial numbers or values.
pub(super) fn may_be_header(line: &str) -> bool {
    let fields: Vec<_> = line.split([',', ';', '\t', '|']).map(ResultField::from_label).collect();
    let is_key = |field: &ResultField| {
        matches!(field, ResultField::Tag | ResultField::Serial | ResultField::Value)
    };
    fields.len() > 1 && fields.iter().flatten().any(is_key)
}
