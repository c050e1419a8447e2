//! MBC's codes, for the pickers.

use hextag_mbc::{
    AqlLimit, Category, Code, Comparison, Context, ControlVariable, DefectCategory, Level, Method,
    SamplingLevel,
};
use serde_json::{Value, json};

fn listed<C: Code>() -> Value {
    C::ALL.iter().map(|code| json!([code.code(), code.meaning()])).collect()
}

pub(super) fn codes() -> Value {
    json!({
        "level": listed::<Level>(), "category": listed::<Category>(),
        "context": listed::<Context>(), "method": listed::<Method>(),
        "samplingLevel": listed::<SamplingLevel>(), "defects": listed::<DefectCategory>(),
        "aql": listed::<AqlLimit>(), "variable": listed::<ControlVariable>(),
        "comparison": listed::<Comparison>(),
    })
}
