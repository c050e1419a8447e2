//! MBC's codes, for the pickers.

use hextag_mbc::{
    AqlLimit, ControlLimitOperator, ControlVariable, CriticalityCategory, CriticalityLevel,
    DefectCategory, SamplingLevel, StandardCode, VerificationContext, VerificationMethod,
};
use serde_json::{Value, json};

fn listed<C: StandardCode>() -> Value {
    C::ALL.iter().map(|code| json!([code.code(), code.meaning()])).collect()
}

pub(super) fn codes() -> Value {
    json!({
        "level": listed::<CriticalityLevel>(), "category": listed::<CriticalityCategory>(),
        "context": listed::<VerificationContext>(), "method": listed::<VerificationMethod>(),
        "samplingLevel": listed::<SamplingLevel>(), "defects": listed::<DefectCategory>(),
        "aql": listed::<AqlLimit>(), "variable": listed::<ControlVariable>(),
        "comparison": listed::<ControlLimitOperator>(),
    })
}
