//! Verification plan requirements (MBC §8): `/D-ALT:HAND:100%/`.

use std::fmt;
use std::str::FromStr;

use crate::code::{codes, parse_code};
use crate::cursor::Cursor;
use crate::{CodeOrUserDefined, DesignatorString, SamplingPlan, StandardCode, SyntaxError};

codes! {
    VerificationMethod, "verification method", "8.4.5" {
        Certificate = "CERT", "Certificate";
        CoordinateMeasurement = "CMM", "Coordinate measuring machine";
        Color = "COLR", "Color measurement";
        Cosmetic = "CSMT", "Cosmetic evaluation";
        CustomerDefined = "CUST", "Customer-defined";
        FunctionalGage = "GAGE", "Functional gage";
        Handheld = "HAND", "Handheld tool";
        Laboratory = "LABT", "Laboratory test";
        Material = "MTRL", "Material validation";
        NotRequired = "NVMR", "No verification required";
        Optical = "OPTC", "Optical measurement";
        Other = "OTHR", "Other method";
        Probing = "PRBE", "Probing";
        Scanning = "SCAN", "Scanning";
        SupplierDiscretion = "SUPL", "Supplier's discretion";
        SurfaceAnalysis = "SURF", "Surface analysis";
        ToBeDetermined = "TBD", "To be determined";
        UserDefined = "UDF", "User-defined method";
        Ultrasonic = "ULTS", "Ultrasonic measurement";
        UserDiscretion = "URSD", "User's discretion";
        Visual = "VISL", "Visual inspection";
    }
}

codes! {
    VerificationContext, "verification context", "8.4.6" {
        Development = "D", "Development";
        FirstArticle = "F", "First article";
        Maintenance = "M", "Maintenance";
        Production = "P", "Production";
        Research = "R", "Research";
        Tooling = "T", "Tooling";
    }
}

/// How, when and how often a characteristic is verified (MBC §8.4.2).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct VerificationPlan {
    pub context: Option<CodeOrUserDefined<VerificationContext>>,
    pub is_alternative: bool,
    pub method: VerificationMethod,
    /// The particular gage, machine or procedure.
    pub method_detail: Option<DesignatorString>,
    pub sampling: Option<SamplingPlan>,
}

impl VerificationPlan {
    pub fn explain(&self) -> String {
        let detail =
            self.method_detail.as_ref().map_or(String::new(), |detail| format!(" ({detail})"));
        let parts = [
            Some(format!("{}{detail}", self.method.meaning())),
            self.is_alternative.then(|| "as the alternative".to_owned()),
            self.context.as_ref().map(|context| format!("context {}", context.meaning())),
            self.sampling.as_ref().map(SamplingPlan::explain),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    pub(crate) fn parse(
        cursor: &mut Cursor,
        warnings: &mut Vec<SyntaxError>,
    ) -> Result<Self, SyntaxError> {
        let context = parse_context(cursor)?;
        let is_alternative = cursor.try_consume(|lookahead| {
            lookahead.eat_if(|c| matches!(c, '-' | ':'));
            lookahead.eat_word("ALT")
        });
        if context.is_some() || is_alternative {
            cursor.expect(':', "before the method")?;
        }
        let word = cursor.take_word();
        // MBC Annex E and one example in MBC §8.4.4 swap two letters of `URSD`.
        let method = if word.is_code("USRD") {
            VerificationMethod::UserDiscretion
        } else {
            parse_code(&word)?
        };
        let detail = cursor
            .try_consume(|lookahead| lookahead.eat(':') && lookahead.is_at_quote())
            .then(|| cursor.parse_quoted("the method's detail"))
            .transpose()?;
        if method == VerificationMethod::UserDefined && detail.is_none() {
            return Err(SyntaxError::new("a user-defined method needs its name", word.span())
                .with_help("write it as `UDF:\"name\"` (MBC 8.4.5.18)"));
        }
        let sampling =
            cursor.eat(':').then(|| SamplingPlan::parse(cursor, warnings)).transpose()?;
        Ok(Self { context, is_alternative, method, method_detail: detail, sampling })
    }
}

fn parse_context(
    cursor: &mut Cursor,
) -> Result<Option<CodeOrUserDefined<VerificationContext>>, SyntaxError> {
    if cursor.eat_word("U") {
        cursor.expect(':', "and the name of the user-defined context")?;
        return Ok(Some(CodeOrUserDefined::UserDefined(
            cursor.parse_quoted("the context's name")?,
        )));
    }
    // Every context's code is one letter, and every method's code is longer.
    if cursor.clone().take_word().text.chars().count() != 1 {
        return Ok(None);
    }
    Ok(Some(CodeOrUserDefined::Listed(parse_code(&cursor.take_word())?)))
}

impl fmt::Display for VerificationPlan {
    /// Writes the text inside the symbol.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.context {
            Some(CodeOrUserDefined::Listed(context)) => context.fmt(f)?,
            Some(CodeOrUserDefined::UserDefined(name)) => write!(f, "U:\"{name}\"")?,
            None => {}
        }
        f.write_str(match (self.context.is_some(), self.is_alternative) {
            (true, true) => "-ALT:",
            (true, false) => ":",
            (false, true) => "ALT:",
            (false, false) => "",
        })?;
        self.method.fmt(f)?;
        if let Some(detail) = &self.method_detail {
            write!(f, ":\"{detail}\"")?;
        }
        if let Some(sampling) = &self.sampling {
            write!(f, ":{sampling}")?;
        }
        Ok(())
    }
}

impl FromStr for VerificationPlan {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        Cursor::parse_all(text, |cursor| Self::parse(cursor, &mut Vec::new()))
    }
}

crate::impl_serde_as_string!(VerificationPlan);
