//! QIF's classes of equipment: their hierarchy, their XML element names and their shop-floor names.

/// The root of the class hierarchy.
const ROOT_CLASS: &str = "ALLDMES";
const UNIVERSAL_DEVICE_CLASS: &str = "UNIVERSAL_DEVICE";
const TACTILE_SENSOR_CLASS: &str = "TACTILE_PROBE_SENSOR";
const INTEGRATED_TOOL_CLASS: &str = "TOOL_WITH_INTEGRATED_SENSOR";

/// Each class with its parent class. Most tool and sensor classes are recognized by name instead.
const PARENT_CLASSES: [(&str, &str); 29] = [
    ("CARTESIAN_CMM", "CMM"),
    ("CMM", UNIVERSAL_DEVICE_CLASS),
    (UNIVERSAL_DEVICE_CLASS, ROOT_CLASS),
    ("CALIPER", ROOT_CLASS),
    ("MICROMETER", ROOT_CLASS),
    ("GAGE", ROOT_CLASS),
    ("DIAL_CALIPER", "CALIPER"),
    ("DIGITAL_CALIPER", "CALIPER"),
    ("ANALOG_MICROMETER", "MICROMETER"),
    ("DIGITAL_MICROMETER", "MICROMETER"),
    ("AACMM", "CMM"),
    ("LIGHT_PEN_CMM", "CMM"),
    ("PARALLEL_LINK_CMM", "CMM"),
    ("MULTIPLE_CARRIAGE_CARTESIAN_CMM", "CARTESIAN_CMM"),
    ("AUTOCOLLIMATOR", UNIVERSAL_DEVICE_CLASS),
    ("COMPUTED_TOMOGRAPHY", UNIVERSAL_DEVICE_CLASS),
    ("LASER_RADAR", UNIVERSAL_DEVICE_CLASS),
    ("LASER_TRACKER", UNIVERSAL_DEVICE_CLASS),
    ("MICROSCOPE", UNIVERSAL_DEVICE_CLASS),
    ("OPTICAL_COMPARATOR", UNIVERSAL_DEVICE_CLASS),
    ("THEODOLITE", UNIVERSAL_DEVICE_CLASS),
    ("UNIVERSAL_LENGTH_MEASURING", UNIVERSAL_DEVICE_CLASS),
    ("SINE_BAR", ROOT_CLASS),
    ("SIMPLE_TACTILE_PROBE_SENSOR", TACTILE_SENSOR_CLASS),
    ("COMPLEX_TACTILE_PROBE_SENSOR", TACTILE_SENSOR_CLASS),
    ("PROBE_TIP", ROOT_CLASS),
    ("MEASUREMENT_ROOM", ROOT_CLASS),
    ("TOOL_WITH_DETACHABLE_SENSORS", ROOT_CLASS),
    (INTEGRATED_TOOL_CLASS, ROOT_CLASS),
];

/// Each class with its groups of keywords. A description gets the class of the first row for which
/// it contains a keyword from every group.
const CLASS_KEYWORDS: [(&str, &[&str]); 21] = [
    ("AACMM", &["aacmm arm messarm gelenkarm"]),
    ("CARTESIAN_CMM", &["cmm kmg kmm coordinate", "bridge gantry cartesian cantilever portal"]),
    ("SIMPLE_TACTILE_PROBE_SENSOR", &["stylus taststift"]),
    (TACTILE_SENSOR_CLASS, &["probe taster"]),
    ("MEASUREMENT_ROOM", &["room messraum"]),
    ("FIXTURE", &["fixture"]),
    ("CMM", &["cmm kmg kmm coordinate koordinatenmessgerät koordinatenmessmaschine"]),
    ("DIGITAL_CALIPER", &[CALIPER_KEYWORDS, "digital electronic digitaler"]),
    ("DIAL_CALIPER", &[CALIPER_KEYWORDS, "dial"]),
    ("DIGITAL_MICROMETER", &[MICROMETER_KEYWORDS, "digital electronic digitale"]),
    ("ANALOG_MICROMETER", &[MICROMETER_KEYWORDS, "analog analogue mechanical vernier"]),
    ("MICROMETER", &[MICROMETER_KEYWORDS]),
    ("CALIPER", &[CALIPER_KEYWORDS]),
    ("LASER_TRACKER", &["tracker lasertracker"]),
    ("LASER_RADAR", &["radar"]),
    ("COMPUTED_TOMOGRAPHY", &["ct tomography tomograph"]),
    ("OPTICAL_COMPARATOR", &["optical profile", "comparator projector"]),
    ("OPTICAL_COMPARATOR", &["shadowgraph profilprojektor"]),
    ("MICROSCOPE", &["microscope mikroskop messmikroskop"]),
    ("UNIVERSAL_LENGTH_MEASURING", &["ulm"]),
    ("GAGE", &[GAGE_KEYWORDS]),
];
const GAGE_KEYWORDS: &str = "gage gauge lehre lehrdorn lehrring grenzlehrdorn";
const CALIPER_KEYWORDS: &str = "caliper calliper messschieber";
const MICROMETER_KEYWORDS: &str =
    "micrometer mic mike mikrometer messschraube bügelmessschraube innenmessschraube";

/// The role of a resource in a measurement. A measurement may need one resource in each role.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ResourceRole {
    Instrument,
    Tool,
    Sensor,
    Room,
    Fixture,
}

impl ResourceRole {
    pub fn from_class(class: &str) -> Self {
        match class {
            "MEASUREMENT_ROOM" => Self::Room,
            "FIXTURE" => Self::Fixture,
            _ if class == "TOOL" || class.starts_with("TOOL_WITH_") => Self::Tool,
            _ if class == "PROBE_TIP" || class.ends_with("_SENSOR") => Self::Sensor,
            _ => Self::Instrument,
        }
    }
}

fn parent_class(class: &str) -> Option<&'static str> {
    let listed_parent =
        PARENT_CLASSES.iter().find(|(child, _)| *child == class).map(|(_, parent)| *parent);
    listed_parent.or_else(|| class.starts_with("TOOL_WITH_").then_some(INTEGRATED_TOOL_CLASS))
}

/// Whether `class` is `ancestor` or one of its descendants.
pub fn is_subclass(class: &str, ancestor: &str) -> bool {
    ancestor == ROOT_CLASS
        || class == ancestor
        || parent_class(class).is_some_and(|parent| is_subclass(parent, ancestor))
}

pub fn is_qif_class(class: &str) -> bool {
    class == ROOT_CLASS
        || parent_class(class).is_some()
        || ResourceRole::from_class(class) != ResourceRole::Instrument
}

/// The class for the name of a resource's XML element: `CaliperDial` gives `DIAL_CALIPER`.
pub fn class_from_element_name(element: &str) -> String {
    let type_name = match element.strip_prefix("Detachable").unwrap_or(element) {
        "CaliperDial" => "DialCaliper",
        "CaliperDigital" => "DigitalCaliper",
        "MicrometerAnalog" => "AnalogMicrometer",
        "MicrometerDigital" => "DigitalMicrometer",
        "GageDevice" => "Gage",
        "ToolWithMagnetoInductiveSensor" => "ToolWithMagnetoinductiveSensor",
        "Sensor" => "DetachableSensor",
        other => other,
    };
    let letters: Vec<char> = type_name.chars().collect();
    let mut class = String::new();
    for (index, letter) in letters.iter().enumerate() {
        let is_lower = |index: usize| letters.get(index).is_some_and(char::is_ascii_lowercase);
        if index > 0 && letter.is_ascii_uppercase() && (is_lower(index - 1) || is_lower(index + 1))
        {
            class.push('_');
        }
        class.push(letter.to_ascii_uppercase());
    }
    class
}

/// The QIF class for a free-text description. If QIF has none, this is the description in
/// `UPPER_SNAKE_CASE`.
pub fn class_from_description(text: &str) -> String {
    let text = text.to_lowercase();
    let words: Vec<_> =
        text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let literal_class = words.join("_").to_uppercase();
    // Words after "with" describe accessories, as in "CMM with probe".
    let words = words.split(|word| matches!(*word, "with" | "mit")).next().unwrap_or_default();
    let has_keyword = |keywords: &&str| {
        let is_present = |keyword| {
            words.iter().any(|word| *word == keyword || word.strip_suffix('s') == Some(keyword))
        };
        keywords.split(' ').any(is_present)
    };
    // QIF's calipers and micrometers measure outside or inside sizes. Depth and thread tools
    // measure neither, so they do not get those classes.
    if has_keyword(&"depth thread")
        && (has_keyword(&MICROMETER_KEYWORDS) || has_keyword(&CALIPER_KEYWORDS))
    {
        return literal_class;
    }
    // A plan treats a `GAGE` as a go/no-go gage, but these gages give readings.
    if has_keyword(&GAGE_KEYWORDS)
        && has_keyword(&"height depth dial digital bore air roughness force")
    {
        return literal_class;
    }
    match CLASS_KEYWORDS.iter().find(|(_, keyword_groups)| keyword_groups.iter().all(has_keyword)) {
        Some((class, _)) if !is_qif_class(&literal_class) => (*class).to_owned(),
        _ => literal_class,
    }
}
