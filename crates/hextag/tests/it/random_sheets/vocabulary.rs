//! The words of inspection sheets. Each list has its choices separated by `|`.

use fastrand::Rng;

pub fn choose(choices: &'static str, rng: &mut Rng) -> &'static str {
    rng.choice(choices.split('|').collect::<Vec<_>>()).unwrap()
}

#[derive(Clone, Copy)]
pub struct Vocabulary {
    pub serial: &'static str,
    pub balloon: &'static str,
    pub name: &'static str,
    pub requirement: &'static str,
    pub nominal: &'static str,
    /// The lower and the upper heading of each pair are separated by `&`.
    pub tolerances: &'static str,
    pub limits: &'static str,
    pub value: &'static str,
    pub deviation: &'static str,
    pub unit: &'static str,
    pub status: &'static str,
    /// The word for a pass, `&`, and the word for a failure.
    pub verdicts: &'static str,
    /// Columns that have no bearing on a verdict, each with `&` and its kind of content.
    pub extras: &'static str,
}

pub const ENGLISH: Vocabulary = Vocabulary {
    serial: "Serial|S/N|Serial No.|SERIAL NUMBER|Part S/N",
    balloon: "Balloon|Char No.|Item|Tag|Bubble #|5. Char No.|No.",
    name: "Description|Characteristic|Feature",
    requirement: "Requirement|Specification|8. Requirement|Drawing spec",
    nominal: "Nominal|NOM|Target|Nominal value",
    tolerances: "-Tol&+Tol|Lower Tol&Upper Tol|Tol (-)&Tol (+)|LTOL&UTOL",
    limits: "LSL&USL|Min&Max|Lower limit&Upper limit|Spec min&Spec max|Low&High",
    value: "Actual|Measured|Result|MEAS|Value|Measured value|9. Results|Reading|CMM result",
    deviation: "Deviation|DEV",
    unit: "Unit|Units|UOM|U/M",
    status: "Status|Pass/Fail|Verdict|Conforms?|OK/NOK|Judgement",
    verdicts: "PASS&FAIL|OK&NOK|OK&NG|Accept&Reject|Yes&No|P&F",
    extras: "Work order&id|Gauge&gauge|Gage ID&id|Inspector&initials|Date&date|Comments&remark|\
        Temp (°C)&temperature|Op&operation|Zone&zone|Machine&gauge|Shift&shift|PO number&id|Method&gauge",
};

pub const GERMAN: Vocabulary = Vocabulary {
    serial: "Seriennummer|Serien-Nr.",
    balloon: "Merkmal Nr.|Pos.|Nr.|Stempel-Nr.",
    name: "Merkmal|Bezeichnung",
    requirement: "Anforderung|Zeichnungsmaß",
    nominal: "Nennmaß|Sollwert|Soll",
    tolerances: "Untere Tol.&Obere Tol.|UT&OT",
    limits: "UGW&OGW|Mindestmaß&Höchstmaß|Min&Max",
    value: "Istwert|Ist|Messwert|Istmaß|Istwert / Actual",
    deviation: "Abweichung|Abw.",
    unit: "Einheit",
    status: "Bewertung|i.O./n.i.O.",
    verdicts: "i.O.&n.i.O.|iO&niO|ja&nein",
    extras: "Auftrag&id|Prüfmittel&gauge|Prüfer&initials|Datum&date|Bemerkung&remark|Temperatur&temperature|Schicht&shift",
};

/// Languages and house words that hextag's lists lack.
pub const UNLISTED: Vocabulary = Vocabulary {
    serial: "Sarjanumero|Numer seryjny|Traceability|Výrobní číslo",
    balloon: "Kohta|Lp.|Callout ref|Pozice",
    name: "Kuvaus|Cecha|What",
    requirement: "Vaatimus|Wymaganie|Per B/P",
    nominal: "Nimellismitta|Nominał|Should be|B/P size",
    tolerances: "Alatoleranssi&Ylätoleranssi|ei&es|Under&Over",
    limits: "Alaraja&Yläraja|DGT&GGT|From&To|Floor&Ceiling",
    value: "Mitattu|Pomiar|CMM|Is|As built|Mic|Naměřeno|Finding|Zeiss",
    deviation: "Poikkeama|Odchyłka|Delta|Error",
    unit: "Yksikkö|Jedn.|Scale",
    status: "Arvio|Ocena|QC|Good?|Hodnocení",
    verdicts: "hyväksytty&hylätty|dobry&zły|A&R|1&0|OK&X|+&-",
    extras: "Tilaus&id|Przyrząd&gauge|Tarkastaja&initials|Uwagi&remark|Lämpötila&temperature",
};

/// Headings for a changed file: those above, and others that suggest some role or none.
pub const OTHER_HEADINGS: &str = "Bonus|Cpk|Average|Range|Lot|Revision|Part number|Date|Time|Temperature|Notes|\
    Uncertainty|Qty|Sample|Order|Operator|Device|OutTol|Axis|NCR|Recheck|Ref|Tolerance|Ignore|UUID|Total|2|?";
