//! Opening a list of equipment, as QIF or as a table, and a file of rules.

use std::path::Path;

use hextag_model::Warning;
use hextag_model::equipment::{Device, Duty, is_qif_class};
use hextag_model::rules::Rules;
use hextag_qif::Source;

use crate::Error;
use crate::input::{is_markup, read, read_limited};

/// A warning as it is shown, with its place.
pub(crate) fn placed(path: &Path, warning: &Warning) -> String {
    Error::new(&warning.message).at(path, warning.line).to_string()
}

/// The devices, and warnings to show.
pub(crate) fn open_devices(path: &Path) -> Result<(Vec<Device>, Vec<String>), Error> {
    let bytes = read(path)?;
    let (devices, mut warnings) = if is_markup(&bytes) {
        Source::open(path, bytes, &read_limited)
            .and_then(|source| hextag_qif::devices(&source))
            .map_err(|error| Error::qif(path, error))?
    } else {
        let devices = hextag_table::read_devices(&bytes)
            .map_err(|error| Error::new(error.message).at(path, error.line))?;
        let unclassed = devices.iter().filter(|device| !is_qif_class(&device.class));
        let warnings = unclassed.map(|it| match it.class.as_str() {
            "" => about(it, "has no class"),
            class => about(it, &format!("is a {class}, for which QIF has no class")),
        });
        let warnings = warnings.collect();
        (devices, warnings)
    };
    let mut seen = rustc_hash::FxHashMap::default();
    for device in devices.iter().filter(|device| device.duty() == Duty::Instrument) {
        if let Some(first) = seen.insert((&device.name, &device.serial), &device.place) {
            warnings.push(about(device, &format!("cannot be told from the one at {first}")));
        }
    }
    let warnings = warnings.iter().map(|warning| placed(path, warning)).collect();
    Ok((devices, warnings))
}

fn about(device: &Device, what: &str) -> Warning {
    let message = format!("`{}` at {} {what}", device.name, device.place);
    Warning { annotation_id: None, line: None, message }
}

/// The caller shows [`Rules::warnings`], each through [`placed`].
pub(crate) fn open_rules(path: &Path) -> Result<Rules, Error> {
    Source::open(path, read(path)?, &read_limited)
        .and_then(|source| hextag_qif::rules(&source))
        .map_err(|error| Error::qif(path, error))
}
