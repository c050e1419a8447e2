//! The arguments and value parsers that several commands share.

use std::num::NonZeroU32;
use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use hextag_project::{
    ChartKind, ChartOptions, Date, DecimalMark, Error, InspectionSeverity, MeasurementFilter,
    PartSelection, Subgroups,
};

/// Parses one of the library's values. Clap adds the option's name to the message.
pub fn parse_value<T: FromStr<Err = Error>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|error: Error| error.diagnostic().message().to_string())
}

/// Parses one of `values` by the name that `name_of` gives, or by an alias from `aliases`, in either case.
pub fn choice_parser<T: Copy + PartialEq + Send + Sync + 'static>(
    values: &[T],
    name_of: fn(T) -> &'static str,
    aliases: &[(T, &'static str)],
) -> impl TypedValueParser<Value = T> + use<T> {
    let mut choices = Vec::new();
    for &value in values {
        let aliases = aliases
            .iter()
            .filter(|(aliased_value, _)| *aliased_value == value)
            .map(|(_, alias)| *alias);
        choices.push((value, PossibleValue::new(name_of(value)).aliases(aliases)));
    }
    PossibleValuesParser::new(choices.iter().map(|(_, choice)| choice.clone())).try_map(
        move |text| {
            let matching_choice = choices.iter().find(|(_, choice)| choice.matches(&text, true));
            matching_choice.map(|(value, _)| *value).ok_or("it is not one of the possible values")
        },
    )
}

pub fn decimal_mark_parser() -> impl TypedValueParser<Value = DecimalMark> {
    choice_parser(DecimalMark::ALL, DecimalMark::name, &[])
}

pub fn inspection_severity_parser() -> impl TypedValueParser<Value = InspectionSeverity> {
    choice_parser(InspectionSeverity::ALL, InspectionSeverity::name, &[])
}

pub fn parse_lot_size(text: &str) -> Result<NonZeroU32, String> {
    text.parse().map_err(|_| format!("give a whole number of parts from 1 to {}", u32::MAX))
}

#[derive(clap::Args)]
pub struct PartArgs {
    /// The serial number of a part. May be repeated
    #[arg(long, value_name = "S")]
    serial: Vec<String>,
    /// Only the parts of this lot
    #[arg(long)]
    lot: Option<String>,
}

impl From<PartArgs> for PartSelection {
    fn from(args: PartArgs) -> Self {
        let mut selection = Self::default();
        selection.serials = args.serial;
        selection.lot = args.lot;
        selection
    }
}

#[derive(clap::Args)]
#[group(id = "sizing")]
pub struct LotSizeArgs {
    /// How many parts the lot has
    #[arg(long, value_name = "N", value_parser = parse_lot_size)]
    pub lot_size: NonZeroU32,
    /// The inspection severity, which selects the ANSI/ASQ Z1.4 table for an AQL
    #[arg(long, default_value = "normal", ignore_case = true, value_parser = inspection_severity_parser())]
    pub inspection: InspectionSeverity,
}

#[derive(clap::Args)]
#[group(id = "selection")]
pub struct FilterArgs {
    /// Only this characteristic or instance. May be repeated
    #[arg(long)]
    tag: Vec<String>,
    /// Only the parts of this lot. May be repeated
    #[arg(long)]
    lot: Vec<String>,
    /// Only parts measured on or after this day, such as 2026-03-01
    #[arg(long, value_name = "DATE", value_parser = parse_value::<Date>)]
    from: Option<Date>,
    /// Only parts measured on or before this day
    #[arg(long, value_name = "DATE", value_parser = parse_value::<Date>)]
    to: Option<Date>,
    /// Only measurements that were made against this revision
    #[arg(long, value_name = "R")]
    revision: Option<String>,
    /// Pool all the features of a pattern into one series
    #[arg(long = "pool")]
    pools_patterns: bool,
}

impl From<FilterArgs> for MeasurementFilter {
    fn from(args: FilterArgs) -> Self {
        let mut filter = Self::default();
        filter.tags = args.tag;
        filter.lots = args.lot;
        filter.from_date = args.from;
        filter.to_date = args.to;
        filter.revision = args.revision;
        filter.pools_patterns = args.pools_patterns;
        filter
    }
}

#[derive(clap::Args)]
#[group(id = "charting")]
pub struct ChartArgs {
    /// How many consecutive parts make a subgroup, or `lot` [default: each part alone]
    #[arg(long, value_name = "N|lot", value_parser = parse_value::<Subgroups>)]
    subgroup: Option<Subgroups>,
    /// The kind of control chart [default: chosen by the subgroup size]
    #[arg(long, ignore_case = true, value_parser = choice_parser(ChartKind::ALL, ChartKind::name, &[]))]
    chart: Option<ChartKind>,
    /// The confidence level of the intervals, in percent
    #[arg(long, default_value = "95", value_name = "PERCENT", value_parser = parse_percentage)]
    confidence: f64,
}

fn parse_percentage(text: &str) -> Result<f64, &'static str> {
    text.trim_end_matches('%').parse().map_err(|_| "give a percentage, such as 95")
}

impl From<ChartArgs> for ChartOptions {
    fn from(args: ChartArgs) -> Self {
        let mut options = Self::default();
        options.subgroups = args.subgroup;
        options.chart_kind = args.chart;
        options.confidence_percent = args.confidence;
        options
    }
}
