//! Changes one thing in a sheet, and leaves every value in it.

use fastrand::Rng;

use super::parts::CHARACTERISTICS;
use super::sheet::{Sheet, column};
use super::vocabulary::{ENGLISH, GERMAN, OTHER_HEADINGS, UNLISTED, choose};

fn any_heading(rng: &mut Rng) -> &'static str {
    let words = rng.choice([ENGLISH, ENGLISH, GERMAN, UNLISTED]).unwrap();
    let lists = [
        words.serial,
        words.balloon,
        words.name,
        words.requirement,
        words.nominal,
        words.tolerances,
        words.limits,
        words.value,
        words.deviation,
        words.unit,
        words.status,
        OTHER_HEADINGS,
        OTHER_HEADINGS,
        OTHER_HEADINGS,
    ];
    let headings: Vec<_> = choose(rng.choice(lists).unwrap(), rng).split('&').collect();
    rng.choice(headings).unwrap()
}

/// Returns what was changed.
pub fn change_one_thing(sheet: &mut Sheet) -> String {
    let rng = &mut Rng::with_seed(!sheet.seed);
    let index = rng.usize(..sheet.columns.len());
    let row_count = sheet.columns[0].cells.len();
    let heading = any_heading(rng);
    // A new column must not part a heading from its subheadings.
    let new_index = index + usize::from(index > 0 && !sheet.columns[index - 1].group.is_empty());
    match rng.u8(..10) {
        0..=3 => format!(
            "`{}` became `{heading}`",
            std::mem::replace(&mut sheet.columns[index].heading, heading.to_owned())
        ),
        4 => format!("`{}` was erased", std::mem::take(&mut sheet.columns[index].heading)),
        5 => {
            let text = choose("OK|PASS|0|1|mm|in|0.5|x|N/A", rng);
            sheet.columns.insert(new_index, column(heading, vec![text.to_owned(); row_count]));
            format!("a column `{heading}` of `{text}` was added")
        }
        6 => {
            let middles = CHARACTERISTICS
                .iter()
                .cycle()
                .map(|item| format!("{:.3}", item.lower.midpoint(item.upper)));
            sheet.columns.insert(new_index, column(heading, middles.take(row_count)));
            format!("a column `{heading}` of good values was added")
        }
        7 => {
            let copy =
                column(heading, sheet.columns[rng.usize(..sheet.columns.len())].cells.clone());
            sheet.columns.insert(new_index, copy);
            format!("a copied column `{heading}` was added")
        }
        8 => {
            let note = choose(
                "All parts OK|Result: PASS|Tag,Value|Serial number|Dimensions in mm|Rev B|Accepted by QA",
                rng,
            );
            let rows = if rng.bool() { &mut sheet.title_rows } else { &mut sheet.footer_rows };
            rows.push(note.split(',').map(str::to_owned).collect());
            format!("a row `{note}` was added")
        }
        _ => {
            // Two serial numbers or two balloons that change places would truly exchange their values.
            let names_its_values = |index: usize| {
                let heading = &sheet.columns[index].heading;
                sheet.parts.iter().any(|part| heading.contains(&part.serial))
                    || CHARACTERISTICS
                        .iter()
                        .any(|item| heading.split(' ').next() == Some(item.balloon))
            };
            let other_index = Some(rng.usize(..sheet.columns.len()))
                .filter(|&other| !(names_its_values(other) && names_its_values(index)))
                .unwrap_or(index);
            let first_heading = sheet.columns[index].heading.clone();
            let second_heading =
                std::mem::replace(&mut sheet.columns[other_index].heading, first_heading.clone());
            sheet.columns[index].heading.clone_from(&second_heading);
            format!("`{first_heading}` and `{second_heading}` changed places")
        }
    }
}
