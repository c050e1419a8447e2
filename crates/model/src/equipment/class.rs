//! QIF's classes of equipment: their hierarchy, and what elements and shops call them.

/// The class of everything.
const ALL: &str = "ALLDMES";
const UNIVERSAL: &str = "UNIVERSAL_DEVICE";
const TACTILE: &str = "TACTILE_PROBE_SENSOR";
const INTEGRATED: &str = "TOOL_WITH_INTEGRATED_SENSOR";

/// Each class that is not a tool or a plain sensor, with the one above it.
const PARENTS: [(&str, &str); 29] = [
    ("CARTESIAN_CMM", "CMM"),
    ("CMM", UNIVERSAL),
    (UNIVERSAL, ALL),
    ("CALIPER", ALL),
    ("MICROMETER", ALL),
    ("GAGE", ALL),
    ("DIAL_CALIPER", "CALIPER"),
    ("DIGITAL_CALIPER", "CALIPER"),
    ("ANALOG_MICROMETER", "MICROMETER"),
    ("DIGITAL_MICROMETER", "MICROMETER"),
    ("AACMM", "CMM"),
    ("LIGHT_PEN_CMM", "CMM"),
    ("PARALLEL_LINK_CMM", "CMM"),
    ("MULTIPLE_CARRIAGE_CARTESIAN_CMM", "CARTESIAN_CMM"),
    ("AUTOCOLLIMATOR", UNIVERSAL),
    ("COMPUTED_TOMOGRAPHY", UNIVERSAL),
    ("LASER_RADAR", UNIVERSAL),
    ("LASER_TRACKER", UNIVERSAL),
    ("MICROSCOPE", UNIVERSAL),
    ("OPTICAL_COMPARATOR", UNIVERSAL),
    ("THEODOLITE", UNIVERSAL),
    ("UNIVERSAL_LENGTH_MEASURING", UNIVERSAL),
    ("SINE_BAR", ALL),
    ("SIMPLE_TACTILE_PROBE_SENSOR", TACTILE),
    ("COMPLEX_TACTILE_PROBE_SENSOR", TACTILE),
    ("PROBE_TIP", ALL),
    ("MEASUREMENT_ROOM", ALL),
    ("TOOL_WITH_DETACHABLE_SENSORS", ALL),
    (INTEGRATED, ALL),
];

/// The first row decides of which a text has one word from each part.
const WORDS: [(&str, &[&str]); 21] = [
    ("AACMM", &["aacmm arm messarm gelenkarm"]),
    ("CARTESIAN_CMM", &["cmm kmg kmm coordinate", "bridge gantry cartesian cantilever portal"]),
    ("SIMPLE_TACTILE_PROBE_SENSOR", &["stylus taststift"]),
    (TACTILE, &["probe taster"]),
    ("MEASUREMENT_ROOM", &["room messraum"]),
    ("FIXTURE", &["fixture"]),
    ("CMM", &["cmm kmg kmm coordinate koordinatenmessgerät koordinatenmessmaschine"]),
    ("DIGITAL_CALIPER", &[CALIPER, "digital electronic digitaler"]),
    ("DIAL_CALIPER", &[CALIPER, "dial"]),
    ("DIGITAL_MICROMETER", &[MICROMETER, "digital electronic digitale"]),
    ("ANALOG_MICROMETER", &[MICROMETER, "analog analogue mechanical vernier"]),
    ("MICROMETER", &[MICROMETER]),
    ("CALIPER", &[CALIPER]),
    ("LASER_TRACKER", &["tracker lasertracker"]),
    ("LASER_RADAR", &["radar"]),
    ("COMPUTED_TOMOGRAPHY", &["ct tomography tomograph"]),
    ("OPTICAL_COMPARATOR", &["optical profile", "comparator projector"]),
    ("OPTICAL_COMPARATOR", &["shadowgraph profilprojektor"]),
    ("MICROSCOPE", &["microscope mikroskop messmikroskop"]),
    ("UNIVERSAL_LENGTH_MEASURING", &["ulm"]),
    ("GAGE", &[GAUGE]),
];
const GAUGE: &str = "gage gauge lehre lehrdorn lehrring grenzlehrdorn";
const CALIPER: &str = "caliper calliper messschieber";
const MICROMETER: &str =
    "micrometer mic mike mikrometer messschraube bügelmessschraube innenmessschraube";

/// The part that a resource plays. A measurement may need one of each.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Duty {
    Instrument,
    Tool,
    Sensor,
    Room,
    Fixture,
}

impl Duty {
    pub fn of(class: &str) -> Self {
        match class {
            "MEASUREMENT_ROOM" => Self::Room,
            "FIXTURE" => Self::Fixture,
            _ if class == "TOOL" || class.starts_with("TOOL_WITH_") => Self::Tool,
            _ if class == "PROBE_TIP" || class.ends_with("_SENSOR") => Self::Sensor,
            _ => Self::Instrument,
        }
    }
}

fn parent(class: &str) -> Option<&'static str> {
    let listed = PARENTS.iter().find(|(own, _)| *own == class).map(|(_, parent)| *parent);
    listed.or_else(|| class.starts_with("TOOL_WITH_").then_some(INTEGRATED))
}

/// Every class is a subclass of itself.
pub fn is_subclass(class: &str, of: &str) -> bool {
    of == ALL || class == of || parent(class).is_some_and(|parent| is_subclass(parent, of))
}

pub fn is_qif_class(class: &str) -> bool {
    class == ALL || parent(class).is_some() || Duty::of(class) != Duty::Instrument
}

/// The class of a resource's element, such as `CaliperDial`.
pub fn class_of_element(element: &str) -> String {
    let element = match element.strip_prefix("Detachable").unwrap_or(element) {
        "CaliperDial" => "DialCaliper",
        "CaliperDigital" => "DigitalCaliper",
        "MicrometerAnalog" => "AnalogMicrometer",
        "MicrometerDigital" => "DigitalMicrometer",
        "GageDevice" => "Gage",
        "ToolWithMagnetoInductiveSensor" => "ToolWithMagnetoinductiveSensor",
        "Sensor" => "DetachableSensor",
        other => other,
    };
    let letters: Vec<char> = element.chars().collect();
    let mut class = String::new();
    for (at, letter) in letters.iter().enumerate() {
        let is_lower = |at: usize| letters.get(at).is_some_and(char::is_ascii_lowercase);
        if at > 0 && letter.is_ascii_uppercase() && (is_lower(at - 1) || is_lower(at + 1)) {
            class.push('_');
        }
        class.push(letter.to_ascii_uppercase());
    }
    class
}

/// The class that everyday words mean. If QIF has none, the words themselves in its style.
pub fn class_in_words(text: &str) -> String {
    let text = text.to_lowercase();
    let words: Vec<_> =
        text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let spelled = words.join("_").to_uppercase();
    // What a device comes with is not what it is.
    let words = words.split(|word| matches!(*word, "with" | "mit")).next().unwrap_or_default();
    let has_one = |choices: &&str| {
        let is_said =
            |choice| words.iter().any(|it| *it == choice || it.strip_suffix('s') == Some(choice));
        choices.split(' ').any(is_said)
    };
    // These reach neither around a feature nor into one, as QIF's hand tools do.
    if has_one(&"depth thread") && (has_one(&MICROMETER) || has_one(&CALIPER)) {
        return spelled;
    }
    // A plan takes a `GAGE` for a go or no-go gauge, and these give readings.
    if has_one(&GAUGE) && has_one(&"height depth dial digital bore air roughness force") {
        return spelled;
    }
    match WORDS.iter().find(|(_, parts)| parts.iter().all(has_one)) {
        Some((class, _)) if !is_qif_class(&spelled) => (*class).to_owned(),
        _ => spelled,
    }
}
