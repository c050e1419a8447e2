//! The column headings and title labels that are recognized in tables of results.

use std::sync::LazyLock;

use hextag_ingest::heading_key;

use crate::columns::Column;
use crate::grid::{Heading, SpellingIndex, index_spellings};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Field {
    Tag,
    Extension,
    /// A running number or an id, which serves as the balloon if there is no tag column.
    Item,
    Uuid,
    Name,
    Feature,
    Requirement,
    Serial,
    /// A heading such as `Part` or `Sample`. It holds serial numbers, unless another column holds
    /// them or it is the same in every row.
    Piece,
    Lot,
    Part,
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
pub(super) const IDENTITY_FIELDS: [Field; 5] =
    [Field::Tag, Field::Uuid, Field::Item, Field::Name, Field::Feature];

/// The spellings of each heading, as [`heading_key`] normalizes them. The preferred one is first. A
/// spelling that is not here is looked up among the headings of a balloon list.
#[rustfmt::skip]
const SPELLINGS: &[(Field, &str)] = &[
    (Field::Tag, "instancetag tagid tagnumber"),
    (Field::Extension, "tagext tagextension"),
    (Field::Uuid, "instanceuuid"),
    (
        Field::Name,
        "characteristicname charname dimensionname name label parameter merkmalsname \
        merkmalsbezeichnung caractéristique",
    ),
    (Field::Feature, "featureid featurelabel"),
    (Field::Requirement, "specificationlimits dimensionspec"),
    (
        Field::Serial,
        "serial serialnumber serialno serialnr serialnum serial# serialid sn serno sernr \
        partserial partserialnumber partserialno partsn seriallotnumber seriallotno seriennummer \
        seriennr numérodesérie",
    ),
    (
        Field::Piece,
        "sample sampleno samplenumber sample# sampleid piece pieceno workpiece partid part teil \
        probe werkstueck",
    ),
    (
        Field::Lot,
        "lot lotno lotnumber lot# lotid batch batchno batchnumber batch# batchid lotbatch charge \
        chargennummer chargennr los losnummer losnr",
    ),
    (
        Field::Part,
        "partnumber partno part# pn productid teilenummer teilenr sachnummer artikelnummer",
    ),
    (Field::PartName, "partname productname partdescription benennung teilename"),
    (
        Field::Revision,
        "revision rev partrevision partrev partrevisionlevel revisionlevel revlevel \
        aenderungsstand aenderungsindex",
    ),
    (
        Field::Value,
        "measuredvalue actualvalue measured actual actuals meas act measurement measurements \
        measurementvalue measurementresult measurementresults actualmeasurement actualresult \
        actualresults actualdimension measureddimension measuredresult inspectionresult \
        inspectionresults organizationmeasurementresults suppliermeasurementresults reading \
        readings observed observedvalue observation value values result results istwert istmass \
        ist messwert messwerte messergebnis wert ergebnis valeur mesure",
    ),
    (Field::Deviation, "deviation dev deviationfromnominal abweichung abw écart"),
    (
        Field::MeasuredMin,
        "measuredmin minmeasured actualmin minactual measuredminimum minimummeasured resultmin \
        minresult minresults measmin istmin minist ministwert",
    ),
    (
        Field::MeasuredMax,
        "measuredmax maxmeasured actualmax maxactual measuredmaximum maximummeasured resultmax \
        maxresult maxresults measmax istmax maxist maxistwert",
    ),
    (Field::Min, "min minimum minvalue"),
    (Field::Max, "max maximum maxvalue"),
    (Field::Bonus, "bonus bonustol bonustolerance"),
    (
        Field::Status,
        "status verdict passfail pf oknok okng oknotok acceptreject accrej conforms conforming \
        conformance conformity judgement judgment evaluation disposition intolerance intol \
        overall overallresult bewertung beurteilung ionio",
    ),
    (Field::Passed, "ok pass passed accept accepted acc io"),
    (Field::Failed, "notok nok fail failed reject rejected rej nio"),
    (Field::Unit, "dimensionsin alldimensionsin"),
    (
        Field::Date,
        "datetime timestamp date inspectiondate measurementdate testdate dateinspected \
        datemeasured dateofinspection measuredat measuredon inspectedon dateandtime datum \
        pruefdatum messdatum dateyyyymmdd datumzeit datumuhrzeit zeitstempel",
    ),
    (Field::Time, "time inspectiontime measurementtime uhrzeit zeit"),
    (
        Field::Device,
        "device measuringdevice measurementdevice deviceid gauge gage gaugeid gageid gaugeno \
        gageno gaugenumber gagenumber cmm instrument equipment inspectionequipment \
        measuringequipment inspectiontool tool tooling designedqualifiedtooling designedtooling \
        pruefmittel messmittel messgeraet",
    ),
    (
        Field::Operator,
        "operator inspector inspectedby measuredby checkedby operatorname inspectorname \
        appraiser technician pruefer bediener geprueftvon",
    ),
    (
        Field::Nonconformance,
        "nonconformance nonconformancenumber nonconformanceno ncr ncrno ncrnumber ncr# ncno",
    ),
    (
        Field::Comment,
        "comment comments remark remarks note notes additionaldatacomments bemerkung \
        bemerkungen kommentar",
    ),
    (
        Field::Statistic,
        "mean average avg xbar median range stddev stdev sd standarddeviation sigma 3sigma 6sigma \
        3s 6s cp cpk cpl cpu cm cmk pp ppk n numberofsamples samples samplesize samplesintol \
        total totals subtotal grandtotal sum count mittelwert spannweite standardabweichung \
        summe gesamt",
    ),
    (
        Field::Other,
        "uuidext outtol outoftol outoftolerance oot marking customer supplier organization \
        material drawing drawingnumber drawingno drawingrev drawingrevision fairnumber \
        fairidentifier fairno faireport faireportnumber workorder order po ponumber signature \
        preparedby qtytested shift machine cavity temperature modifiers state aliases annotation \
        warning",
    ),
];

impl Heading for Field {
    fn from_key(key: &str) -> Option<(Self, usize)> {
        static FIELD_BY_SPELLING: LazyLock<SpellingIndex<Field>> =
            LazyLock::new(|| index_spellings(SPELLINGS));
        let from_balloon_column =
            || Column::from_key(key).map(|(column, rank)| (column.into(), rank));
        FIELD_BY_SPELLING.get(key).copied().or_else(from_balloon_column)
    }
}

impl From<Column> for Field {
    fn from(column: Column) -> Self {
        match column {
            Column::BaseTag | Column::Balloon => Self::Tag,
            Column::BaseUuid | Column::Uuid => Self::Uuid,
            Column::Item | Column::Id => Self::Item,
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

impl Field {
    /// Looks up a text that is exactly a label, with no unit or note after it.
    pub fn from_label(text: &str) -> Option<Self> {
        // Most cells are data, and a label's only digits are a form's leading field number.
        let is_data = text.bytes().skip(2).any(|byte| byte.is_ascii_digit());
        if is_data { None } else { Some(Self::from_key(&heading_key(text))?.0) }
    }

    /// Whether the field describes a part or its inspection, and not a characteristic.
    pub fn describes_inspection(self) -> bool {
        use Field::*;
        matches!(self, Serial | Lot | Part | PartName | Revision | Date | Time | Device | Operator)
    }

    /// Whether the field states what is required, and not what was measured.
    pub fn is_specification(self) -> bool {
        self.is_limit() || matches!(self, Self::Nominal | Self::Requirement)
    }

    /// Whether the field holds a limit or a tolerance.
    pub fn is_limit(self) -> bool {
        use Field::*;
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
    let fields: Vec<_> = line.split([',', ';', '\t', '|']).map(Field::from_label).collect();
    let is_key = |field: &Field| matches!(field, Field::Tag | Field::Serial | Field::Value);
    fields.len() > 1 && fields.iter().flatten().any(is_key)
}
