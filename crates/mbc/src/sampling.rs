//! The six sampling plans (MBC §8.4.8).

use std::fmt;
use std::num::NonZeroU32;
use std::str::FromStr;

use crate::code::{CodeWithMeaning, codes, parse_code, unknown_code_error};
use crate::cursor::Cursor;
use crate::tag::parse_positive_integer;
use crate::text::is_quote;
use crate::{CodeOrUserDefined, DesignatorString, StandardCode, SyntaxError};

codes! {
    /// An inspection level of ANSI/ASQ Z1.4.
    SamplingLevel, "sampling level", "8.4.8.2.1" {
        General1 = "GI", "general level I";
        General2 = "GII", "general level II";
        General3 = "GIII", "general level III";
        Special1 = "S1", "special level 1";
        Special2 = "S2", "special level 2";
        Special3 = "S3", "special level 3";
        Special4 = "S4", "special level 4";
    }
}

codes! {
    DefectCategory, "defect category", "8.4.8.2.2" {
        Critical = "CD", "critical defects";
        Major = "MD", "major defects";
        Minor = "mD", "minor defects";
    }
}

codes! {
    AqlLimit, "listed AQL", "8.4.8.2.3" {
        Zero = "0.0", "0%";
        Percent0_065 = "0.065", "0.065%";
        Percent0_10 = "0.10", "0.10%";
        Percent0_15 = "0.15", "0.15%";
        Percent0_25 = "0.25", "0.25%";
        Percent0_40 = "0.40", "0.40%";
        Percent0_65 = "0.65", "0.65%";
        Percent1_0 = "1.0", "1.0%";
        Percent1_5 = "1.5", "1.5%";
        Percent2_5 = "2.5", "2.5%";
        Percent4_0 = "4.0", "4.0%";
        Percent6_5 = "6.5", "6.5%";
    }
}

codes! {
    ControlVariable, "control-limit variable", "8.4.8.5" {
        Acl = "ACL", "acceptance control limit";
        Aoq = "AOQ", "average outgoing quality";
        Aoql = "AOQL", "average outgoing quality limit";
        Cp = "Cp", "process capability index";
        Cpk = "Cpk", "minimum process capability index";
        CpkL = "CpkL", "lower process capability index";
        CpkU = "CpkU", "upper process capability index";
        Lcl = "LCL", "lower control limit";
        Lcu = "LCU", "upper control limit";
        Lql = "LQL", "limiting quality level";
        Pm = "Pm", "machine performance index";
        Pmk = "Pmk", "minimum machine performance index";
        PmkL = "PmkL", "lower machine performance index";
        PmkU = "PmkU", "upper machine performance index";
        Pp = "Pp", "process performance index";
        Ppk = "Ppk", "minimum process performance index";
        PpkL = "PpkL", "lower process performance index";
        PpkU = "PpkU", "upper process performance index";
        Qk = "QK", "process variation index";
        Ucl = "UCL", "upper control limit";
    }
}

codes! {
    ControlLimitOperator, "comparison", "8.4.8.5" {
        Above = ">", "above";
        Below = "<", "below";
        AtLeast = ">=", "at least";
        AtMost = "<=", "at most";
    }
}

/// One entry of an AQL list, such as `GII,MD:2.5`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Aql {
    pub level: SamplingLevel,
    pub defect_category: DefectCategory,
    pub limit: AqlLimit,
}

/// A control-limit expression such as `Cpk >= 1.33`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ControlLimit {
    pub variable: CodeOrUserDefined<ControlVariable>,
    pub comparison: ControlLimitOperator,
    /// A non-negative decimal, with its digits as typed.
    pub limit: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum SamplingPlan {
    EveryPart,
    Aql(Vec<Aql>),
    LotAcceptance { sample_size: NonZeroU32, allowed_defects: u32 },
    Referenced(DesignatorString),
    StatisticalControl(ControlLimit),
    UserDefined(DesignatorString),
}

const SAMPLING_PLAN_CODES: [CodeWithMeaning; 6] = [
    ("100%", "every part"),
    ("AQL", "acceptable quality limit"),
    ("LAS", "lot acceptance sampling"),
    ("RSP", "referenced plan"),
    ("SCL", "statistical control limit"),
    ("USR", "user-defined plan"),
];

impl SamplingPlan {
    pub fn explain(&self) -> String {
        match self {
            Self::EveryPart => "every part".to_owned(),
            Self::Aql(aqls) => {
                let explain = |aql: &Aql| {
                    format!(
                        "{} for {} at {}",
                        aql.limit,
                        aql.defect_category.meaning(),
                        aql.level.meaning()
                    )
                };
                format!("AQL {}", aqls.iter().map(explain).collect::<Vec<_>>().join("; "))
            }
            Self::LotAcceptance { sample_size, allowed_defects } => {
                format!("a sample of {sample_size} with at most {allowed_defects} defective")
            }
            Self::Referenced(document) => format!("sampled as in {document}"),
            Self::StatisticalControl(ControlLimit { variable, comparison, limit }) => {
                format!("{} {} {limit}", variable.meaning(), comparison.meaning())
            }
            Self::UserDefined(plan) => format!("sampled by the user's plan: {plan}"),
        }
    }

    pub(crate) fn parse(
        cursor: &mut Cursor,
        warnings: &mut Vec<SyntaxError>,
    ) -> Result<Self, SyntaxError> {
        let word = cursor.take_word();
        let code = word.text.to_ascii_uppercase();
        if cursor.eat('%') {
            if code == "100" {
                return Ok(Self::EveryPart);
            }
            let help = format!("write any other percentage as `USR:\"{code}%\"` (MBC 8.4.8.6)");
            let error = SyntaxError::new(
                "the only percentage that MBC lists is 100%",
                word.start_offset..cursor.byte_offset,
            );
            return Err(error.with_help(help));
        }
        if !matches!(code.as_str(), "AQL" | "LAS" | "RSP" | "SCL" | "USR" | "SP") {
            return Err(unknown_code_error(&word, "sampling plan", "8.4.8", &SAMPLING_PLAN_CODES));
        }
        if !cursor.eat(':') {
            return Err(cursor.expected_error(&format!("`:` after {code}")));
        }
        match code.as_str() {
            "AQL" => parse_optionally_quoted(cursor, parse_aql_list),
            "LAS" => parse_lot_acceptance(cursor),
            "RSP" => cursor.parse_quoted("the referenced plan").map(Self::Referenced),
            "SCL" => parse_optionally_quoted(cursor, parse_control_limit),
            "USR" => cursor.parse_quoted("the plan").map(Self::UserDefined),
            // An example in MBC §8.4.4 uses this plan, which MBC §8.4.8 does not list.
            _ => {
                let plan = cursor.parse_string("the plan", |c| c != '/' && !is_quote(c))?;
                let message =
                    "`SP` is not a sampling plan that MBC lists, so it is kept as user-defined";
                warnings.push(SyntaxError::new(message, word.span()));
                DesignatorString::validate(format!("SP:{plan}"), word.span()).map(Self::UserDefined)
            }
        }
    }
}

fn parse_optionally_quoted(
    cursor: &mut Cursor,
    parse: fn(&mut Cursor) -> Result<SamplingPlan, SyntaxError>,
) -> Result<SamplingPlan, SyntaxError> {
    let is_quoted = cursor.eat_if(is_quote);
    let plan = parse(cursor)?;
    if is_quoted && !cursor.eat_if(is_quote) {
        return Err(cursor.expected_error("a closing quote"));
    }
    Ok(plan)
}

fn parse_aql_list(cursor: &mut Cursor) -> Result<SamplingPlan, SyntaxError> {
    let mut aqls = Vec::new();
    loop {
        let level = parse_code(&cursor.take_word())?;
        cursor.expect(',', "after the sampling level")?;
        let defect_category = parse_code(&cursor.take_word())?;
        cursor.expect(':', "after the defect category")?;
        aqls.push(Aql { level, defect_category, limit: parse_aql_limit(cursor)? });
        if !cursor.eat(';') {
            return Ok(SamplingPlan::Aql(aqls));
        }
    }
}

/// Accepts `1`, `1.00` and `1.0` alike. For an unlisted value, the error suggests the nearest
/// listed one.
fn parse_aql_limit(cursor: &mut Cursor) -> Result<AqlLimit, SyntaxError> {
    let word = cursor.take_token(|c| c.is_ascii_digit() || c == '.');
    let Ok(typed_value) = word.text.parse::<f64>() else { return parse_code(&word) };
    let distance = |limit: AqlLimit| {
        limit.code().parse().map_or(f64::MAX, |value: f64| (value - typed_value).abs())
    };
    let nearest_limit =
        AqlLimit::ALL.iter().copied().min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
    match nearest_limit {
        Some(limit) if distance(limit) == 0.0 => Ok(limit),
        Some(limit) => Err(SyntaxError::new(
            format!("{} is not an AQL that MBC lists", word.text),
            word.span(),
        )
        .with_help(format!("did you mean `{limit}`? (MBC {})", AqlLimit::CLAUSE))),
        None => parse_code(&word),
    }
}

fn parse_lot_acceptance(cursor: &mut Cursor) -> Result<SamplingPlan, SyntaxError> {
    let sample_size = parse_positive_integer(cursor, "the sample size")?;
    cursor.expect(',', "and the number of defectives allowed")?;
    let (allowed_defects, span) = cursor.parse_integer("the number of defectives allowed")?;
    if allowed_defects >= sample_size.get() {
        return Err(SyntaxError::new("this plan could never reject a lot", span)
            .with_help("the sample size comes first, as in `LAS:45,1` (MBC 8.4.8.3)"));
    }
    // The example in MBC §8.4.8.3 ends with a stray quote.
    cursor.eat_if(is_quote);
    Ok(SamplingPlan::LotAcceptance { sample_size, allowed_defects })
}

fn parse_control_limit(cursor: &mut Cursor) -> Result<SamplingPlan, SyntaxError> {
    let word = cursor.take_word();
    let variable = if word.is_code("UDL") {
        cursor.expect(':', "and the name of the user-defined limit")?;
        CodeOrUserDefined::UserDefined(cursor.parse_quoted("the limit's name")?)
    } else {
        CodeOrUserDefined::Listed(parse_code(&word)?)
    };
    let sign = cursor.take_token(|c| "<>=≥≤".contains(c));
    let comparison = match sign.text {
        "≥" => ControlLimitOperator::AtLeast,
        "≤" => ControlLimitOperator::AtMost,
        _ => parse_code(&sign)?,
    };
    let limit = cursor.take_token(|c| c.is_ascii_digit() || c == '.');
    if limit.text.parse::<f64>().is_err() {
        cursor.byte_offset = limit.start_offset;
        return Err(cursor.expected_error("a limit that is a number, zero or more"));
    }
    Ok(SamplingPlan::StatisticalControl(ControlLimit {
        variable,
        comparison,
        limit: limit.text.to_owned(),
    }))
}

impl fmt::Display for SamplingPlan {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::EveryPart => f.write_str("100%"),
            Self::Aql(aqls) => {
                for (index, aql) in aqls.iter().enumerate() {
                    let prefix = if index == 0 { "AQL:" } else { ";" };
                    write!(f, "{prefix}{},{}:{}", aql.level, aql.defect_category, aql.limit)?;
                }
                Ok(())
            }
            Self::LotAcceptance { sample_size, allowed_defects } => {
                write!(f, "LAS:{sample_size},{allowed_defects}")
            }
            Self::Referenced(document) => write!(f, "RSP:\"{document}\""),
            Self::StatisticalControl(ControlLimit { variable, comparison, limit }) => {
                match variable {
                    CodeOrUserDefined::Listed(variable) => {
                        write!(f, "SCL:\"{variable} {comparison} {limit}\"")
                    }
                    CodeOrUserDefined::UserDefined(name) => {
                        write!(f, "SCL:\"UDL:\"{name}\" {comparison} {limit}\"")
                    }
                }
            }
            Self::UserDefined(plan) => write!(f, "USR:\"{plan}\""),
        }
    }
}

impl FromStr for SamplingPlan {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        Cursor::parse_all(text, |cursor| Self::parse(cursor, &mut Vec::new()))
    }
}
