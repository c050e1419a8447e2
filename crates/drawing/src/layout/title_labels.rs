//! The labels of a title block's fields (ISO 7200, ASME Y14.1), in the usual languages.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::words::Words;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum TitleField {
    PartNumber,
    DrawingNumber,
    /// It stands in for a title, or else for a number, that the drawing does not have.
    FileName,
    Title,
    /// It stands in for a title that the drawing does not have.
    Description,
    Revision,
    Material,
    /// A finish, a coating or a heat treatment.
    Finish,
    Comments,
    Scale,
    Unit,
    /// Who, when, how heavy and the like.
    Administration,
}

#[rustfmt::skip]
const LABELS: [(TitleField, &[&str]); 12] = [
    (TitleField::PartNumber, &[
        "PART NO", "PART NUMBER", "PART NUM", "PART", "PN", "P N", "ARTICLE NO", "SACHNUMMER", "SACH NR",
        "TEILENUMMER", "TEILE NR", "ARTIKELNUMMER", "ARTIKEL NR", "ARTIKELNR", "N DE PIECE", "CODICE",
        "品番", "零件号", "料號",
    ]),
    (TitleField::DrawingNumber, &[
        "DWG NO", "DWG", "DWG NUMBER", "DRG NO", "DRW NO", "DRAWING NO", "DRAWING NUMBER", "DRAWING NR",
        "NUMBER", "DOCUMENT NO", "DOCUMENT NUMBER", "DOC NO", "IDENTIFICATION NUMBER", "ZEICHNUNGSNR",
        "ZEICHNUNGSNUMMER", "ZEICHNUNGS NR", "ZEICHNUNG NR", "ZEICHN NR", "DOKUMENTNUMMER", "NUMMER",
        "NO DE PLAN", "N DE PLAN", "NUMERO DE PLAN", "PLAN N", "NUMERO", "N DE DIBUJO", "N DE PLANO",
        "NO DE PLANO", "N DISEGNO", "DISEGNO N", "NUMERO DISEGNO", "DES N", "N DO DESENHO", "CISLO",
        "CISLO VYKRESU", "TEKENINGNUMMER", "TEK NR", "RITNINGSNUMMER", "RITN NR", "NR RYSUNKU", "NR RYS",
        "ОБОЗНАЧЕНИЕ", "图号", "圖號", "図番", "図面番号", "도번",
    ]),
    (TitleField::FileName, &[
        "FILE NAME", "FILENAME", "FILE", "DRAWING FILE NAME", "ZEICHNUNGSNAME", "DATEINAME", "FICHIER",
    ]),
    (TitleField::Title, &[
        "TITLE", "DRAWING TITLE", "PART NAME", "DRAWING NAME", "TITLE SUPPLEMENTARY TITLE", "BENENNUNG",
        "TITEL", "TITRE", "TITULO", "TITOLO", "NAZEV", "NAZWA", "TYTUL", "BENAMING", "BENAMNING",
        "DENOMINAZIONE", "DENOMINACION", "НАИМЕНОВАНИЕ", "名称", "名稱", "品名", "图名", "품명",
    ]),
    (TitleField::Description, &[
        "DESCRIPTION", "DESIGNATION", "BEZEICHNUNG", "BESCHREIBUNG", "DESCRIPCION", "DESCRIZIONE",
        "DESCRICAO", "OMSCHRIJVING",
    ]),
    (TitleField::Revision, &[
        "REV", "REVISION", "REV NO", "REV LEVEL", "SHEET REV", "ISSUE", "ISS", "ANDERUNG", "INDEX", "INDICE",
        "IND", "REVISIONE", "REVISAO", "REVIZE", "REVISIE", "版本", "版次", "改訂",
    ]),
    (TitleField::Material, &[
        "MATERIAL", "MATERIALS", "MATL", "MAT", "PART MATERIAL", "WERKSTOFF", "MATIERE", "MATERIAU",
        "MATERIALE", "MATERIAAL", "МАТЕРИАЛ", "材料", "材質", "材质", "재질",
    ]),
    (TitleField::Finish, &[
        "FINISH", "SURFACE FINISH", "FINISHING", "SURFACE", "SURFACE TREATMENT", "TREATMENT", "COATING",
        "PLATING", "HEAT TREATMENT", "HEAT TREAT", "HARDNESS", "COLOR", "COLOUR", "ROUGHNESS",
        "SURFACE ROUGHNESS", "OBERFLACHE", "OBERFLACHENGUTE", "OBERFLACHENBESCHAFFENHEIT",
        "OBERFLACHENBEHANDLUNG", "WARMEBEHANDLUNG", "FINITION", "ETAT DE SURFACE", "TRAITEMENT",
        "ACABADO", "ACABADO SUPERFICIAL", "TRATAMIENTO", "FINITURA", "FINITURA SUPERFICIE",
        "TRATTAMENTO", "ACABAMENTO", "POVRCHOVA UPRAVA", "AFWERKING", "表面处理", "表面処理", "热处理",
    ]),
    (TitleField::Comments, &[
        "COMMENTS", "COMMENT", "REMARKS", "REMARK", "NOTES", "NOTE", "BEMERKUNGEN", "BEMERKUNG",
        "KOMMENTARE", "REMARQUES", "COMMENTAIRES", "OBSERVACIONES", "POZNAMKA",
    ]),
    (TitleField::Scale, &[
        "SCALE", "MASSSTAB", "MASSTAB", "ECHELLE", "ESCALA", "SCALA", "MERITKO", "SCHAAL", "SKALA",
        "PODZIALKA", "МАСШТАБ", "比例", "尺度", "척도",
    ]),
    (TitleField::Unit, &[
        "UNIT", "UNITS", "EINHEIT", "EINHEITEN", "UNITE", "UNITES", "UNIDAD", "UNIDADES", "UNITA",
        "JEDNOTKY", "单位", "單位", "単位",
    ]),
    (TitleField::Administration, &[
        "DRAWN", "DRAWN BY", "DRN", "CHECKED", "CHECKED BY", "CHKD", "APPROVED", "APPROVED BY", "APPVD",
        "APPD", "ENG APPR", "MFG APPR", "MFG", "QA", "Q A", "DESIGNED", "DESIGNED BY", "DESIGNER",
        "ENGINEER", "CREATED BY", "AUTHOR", "NAME", "SIGNATURE", "DATE", "DATE OF ISSUE", "ISSUED DATE",
        "ISSUE DATE", "FIRST ISSUED", "SHEET", "SHEET NO", "PAGE", "SIZE", "SHEET SIZE", "FORMAT", "WEIGHT", "MASS",
        "VOLUME", "DENSITY", "DEPT", "TECHNICAL REFERENCE", "DOCUMENT TYPE", "DOCUMENT STATUS", "STATUS",
        "STATE", "PROJECT", "CUSTOMER", "COMPANY", "OWNER", "CAGE CODE", "CODE", "MODEL", "VERSION",
        "EDITION", "NEXT ASSY", "USED ON", "APPLICATION", "PROJECTION", "QTY", "QUANTITY", "STANDARD",
        "SPECIFICATION", "GEZEICHNET", "GEZ", "BEARB", "GEPRUFT", "GEPR", "GENEHMIGT", "NORM", "PRODUKTION", "QUALITAT",
        "SIGNATUR", "DATUM", "BLATT", "GEWICHT", "MASSE", "HALBZEUG", "ANZAHL",
        "STUCKZAHL", "MENGE", "ERSTELLT DURCH", "DESSINE",
        "DESSINE PAR", "AUTEUR", "VERIFIE", "VERIF", "NOM", "FEUILLE", "FOLIO", "POIDS", "DIBUJADO",
        "DIBUJ", "FECHA", "NOMBRE", "FIRMA", "HOJA", "PESO", "DISEGNATO", "DATA", "NOME", "FOGLIO",
        "FOLHA", "KRESLIL", "POLOTOVAR", "NORMA", "HMOTNOST", "LIST", "GETEKEND", "BLAD", "ЛИСТ",
        "МАССА", "РАЗРАБ", "ДАТА", "设计", "审核", "日期", "重量", "設計", "承認", "日付",
    ]),
];

/// A label has at most this many words.
const MAX_LABEL_WORDS: usize = 3;

/// The keys have no spaces, since a narrow letter in a plotter font seems to have some around it.
static FIELD_BY_LABEL: LazyLock<FxHashMap<String, TitleField>> = LazyLock::new(|| {
    let labels = LABELS.iter();
    labels
        .flat_map(|(field, labels)| labels.iter().map(|label| (label.replace(' ', ""), *field)))
        .collect()
});

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct LabeledText<'a> {
    pub field: TitleField,
    pub label: &'a str,
    /// What follows the label on its line. It may be empty.
    pub value: &'a str,
}

/// A label may be in two languages, as `NÁZEV / TITLE` is.
fn field_of(label: &str) -> Option<TitleField> {
    let find =
        |label: &str| FIELD_BY_LABEL.get(&Words::new(label).iter().collect::<String>()).copied();
    if label.len() > 80 {
        return None;
    }
    // `WEIGHT (KG)` has its unit in brackets.
    let label = label.split_once(['(', '[']).map_or(label, |(before, _)| before);
    find(label).or_else(|| label.split_once('/').and_then(|(a, b)| find(a).or_else(|| find(b))))
}

/// `None` unless the line is a label, or starts with one.
pub(super) fn split_label(line: &str) -> Option<LabeledText<'_>> {
    let (label, value) = line.split_once([':', '：']).unwrap_or((line, ""));
    if let Some(field) = field_of(label) {
        return Some(LabeledText { field, label: label.trim(), value: value.trim() });
    }
    let word_ends: Vec<usize> =
        line.match_indices(' ').map(|(end, _)| end).take(MAX_LABEL_WORDS).collect();
    for &end in word_ends.iter().rev() {
        let (label, value) = (&line[..end], line[end..].trim());
        if let Some(field) = field_of(label).filter(|_| !label.contains('('))
            && may_follow_without_colon(field, label, value)
        {
            return Some(LabeledText { field, label, value });
        }
    }
    None
}

/// Without a colon, `PART MUST BE CLEAN` and `FINISH ALL OVER` are sentences.
fn may_follow_without_colon(field: TitleField, label: &str, value: &str) -> bool {
    let starts_with_digit = value.starts_with(|character: char| character.is_ascii_digit());
    match field {
        TitleField::Revision => value.len() <= 3 && Words::new(label).starts_with_any(&["REV*"]),
        TitleField::Scale => starts_with_digit,
        TitleField::Administration => starts_with_digit && !label.eq_ignore_ascii_case("datum"),
        TitleField::PartNumber | TitleField::DrawingNumber => {
            label.contains(' ') && !value.contains(' ')
        }
        _ => false,
    }
}

/// Whether a field's value says nothing, as `--` and `N/A` do.
pub(super) fn is_blank(value: &str) -> bool {
    #[rustfmt::skip]
    const PLACEHOLDERS: &[&str] = &[
        "", "N A", "NA", "NONE", "TBD", "XXX", "GENERIC", "DEFAULT", "NOT SPECIFIED",
        "MATERIAL NOT SPECIFIED", "MATERIAL NICHT FESTGELEGT", "GENERISCH", "STANDARD",
    ];
    Words::new(value).is_any(PLACEHOLDERS)
}
