use std::io::Write;
use std::path::PathBuf;

use hextag_mbc::{Category, Code, Context, Extension, Level, Method, Subject};
use hextag_report::{Table, designator_svg};

use super::{Console, Outcome};
use crate::designator::{self, explanation};
use crate::{Error, output};

/// Explain a designator or an instance tag, and draw its symbols
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, after_long_help = format!("{EXAMPLES}\n\n{}", codes()))]
pub struct Args {
    /// Such as '<PC007> >CR:S> /CMM:100%/' or PC007a.1:2
    text: String,
    /// Draw it as .svg
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

const EXAMPLES: &str = "\
Examples:
  hextag designator '<REQ-ME-4< <PC007> >CR:S.4> /F:CMM:100%/'
  hextag designator '<PC007> /CMM:AQL:GII,MD:2.5/' -o pc007.svg
  hextag designator PC079b.6:5";

fn codes() -> String {
    fn list<C: Code>() -> String {
        C::ALL
            .iter()
            .map(|code| format!("{} {}", code.code(), code.meaning()))
            .collect::<Vec<_>>()
            .join(", ")
    }
    format!(
        "Criticality is >LEVEL:CATEGORY.caveat>\n  Levels: {}, UD:name\n  Categories: {}, U:name\n\n\
         A verification plan is /CONTEXT-ALT:METHOD:\"detail\":SAMPLING/\n  Contexts: {}, U:\"name\"\n  Methods: {}\n  \
         Sampling: 100%, AQL:GII,MD:2.5, LAS:45,1, RSP:\"document\", SCL:\"Cpk >= 1.33\", USR:\"plan\"",
        list::<Level>(),
        list::<Category>(),
        list::<Context>(),
        list::<Method>()
    )
}

fn explain_subject(subject: &Subject) -> [String; 3] {
    let Extension { facet, feature, group } = subject.extension();
    let class = |prefix| if prefix == "GT" { "general tag" } else { "characteristic" };
    let parts = [
        Some(subject.tag().map_or("a characteristic".to_owned(), |tag| {
            format!("{} {}", class(tag.prefix()), tag.number())
        })),
        facet.map(|facet| format!("facet {facet}")),
        feature.map(|feature| format!("feature {feature}")),
        group.map(|group| format!("group {group}")),
        if let Subject::Instance { location: Some(at), .. } = subject {
            Some(format!("reporting location {at}"))
        } else {
            None
        },
    ];
    let part = if subject.tag().is_some() { "Tag" } else { "UUID" };
    [part.to_owned(), subject.label(), parts.into_iter().flatten().collect::<Vec<_>>().join(", ")]
}

pub fn run(args: &Args, console: &Console) -> Result<Outcome, Error> {
    let designator = console.parse_designator(&args.text)?;
    if let Some(path) = &args.output {
        output::extension(path, &["svg"])?;
        output::save(path, [], |out| out.write_all(designator_svg(&designator).as_bytes()))?;
        console.say(format_args!("Wrote {}", path.display()));
    }
    let (subject, augmentations) = (designator.subject.as_ref(), &designator.augmentations);
    console.print(&designator::json(&designator), |out| {
        let mut rows = explanation(augmentations);
        let at = augmentations.requirements.len();
        rows.splice(at..at, subject.map(explain_subject));
        writeln!(out, "{}\n", hextag_report::printable(&designator.to_string()))?;
        Table { headings: ["Part", "Text", "Meaning"], rows }.write(out)
    })?;
    Ok(Outcome::Done)
}
