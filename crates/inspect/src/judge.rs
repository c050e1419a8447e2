//! One measurement against its requirement, in exact decimals. Limits are inclusive.

mod bonus;
mod profile;

use hextag_model::{
    Control, Decimal, Family, Judged, Kind, Modifier, Reading, Side, Status, Unit, Verdict, Zone,
};

use crate::Basis;
use crate::basis::{Shift, Size, material_condition};

/// Gives the smallest and the largest that a size was measured as on the same part, in the zone's unit.
pub(crate) type Sizes<'a> = &'a dyn Fn(&Size, &Unit) -> Option<[Decimal; 2]>;

/// Whether it conforms, or why that cannot be said.
type Finding = Result<bool, String>;

/// `kind` is what the file says that it measured.
pub(crate) fn judge(reading: &Reading, kind: Option<Kind>, basis: &Basis, sizes: Sizes) -> Judged {
    let details = reading.details.as_deref().cloned().unwrap_or_default();
    let mut judged = Judged {
        value: reading.value.clone(),
        details,
        reported: reading.reported,
        ..Judged::default()
    };
    match convert(&mut judged, reading.unit.as_ref(), basis)
        .and_then(|()| decide(&mut judged, kind, basis, sizes))
    {
        Ok(conforms) => judged.verdict = if conforms { Verdict::Pass } else { Verdict::Fail },
        Err(reason) => judged.note = Some(reason),
    }
    if let Some(doubt) = &basis.doubt {
        judged.note = Some(judged.note.map_or(doubt.clone(), |note| format!("{note}; {doubt}")));
    }
    judged
}

/// Its value and its extremes.
pub(crate) fn numbers(judged: &Judged) -> impl Iterator<Item = &Decimal> + Clone {
    [&judged.value, &judged.details.min, &judged.details.max].into_iter().flatten()
}

/// Brings its numbers into the requirement's unit. Those that cannot be brought there become words.
fn convert(judged: &mut Judged, stated: Option<&Unit>, basis: &Basis) -> Result<(), String> {
    let (Some(to), from) = (basis.requirement.unit(), stated.or(basis.plain_unit.as_ref())) else {
        return Ok(());
    };
    if from == Some(to) || numbers(judged).next().is_none() {
        return Ok(());
    }
    let Some(from) = from.filter(|from| from.convert(&Decimal::default(), to).is_some()) else {
        let written = numbers(judged).map(Decimal::to_string).chain(from.map(Unit::to_string));
        judged.details.words = Some(written.collect::<Vec<_>>().join(" "));
        (judged.value, judged.details.min, judged.details.max) = (None, None, None);
        return Err(match from {
            Some(from) => format!("it is in {from}, and the requirement in {to}"),
            None => "its file declares no unit: undo it, and add it with --unit".to_owned(),
        });
    };
    let details = &mut judged.details;
    let own = [
        &mut judged.value,
        &mut details.min,
        &mut details.max,
        &mut details.bonus,
        &mut details.size,
    ];
    for number in
        own.into_iter().flatten().chain(details.components.iter_mut().map(|(_, number)| number))
    {
        *number = from.convert(number, to).unwrap_or_default();
    }
    Ok(())
}

fn decide(judged: &mut Judged, kind: Option<Kind>, basis: &Basis, sizes: Sizes) -> Finding {
    let requirement = &basis.requirement;
    if let Some(reason) = judged.details.fault.as_ref().or(judged.details.excluded.as_ref()) {
        return Err(reason.clone());
    } else if basis.is_outdated {
        return Err(
            "it was measured against an earlier revision, and its requirement has changed since"
                .to_owned(),
        );
    } else if !requirement.needs_verifying() {
        return Err("it has no limits to meet".to_owned());
    } else if judged.reported == Some(Status::SystemError) {
        return Err("its file reports an error of the measuring system".to_owned());
    }
    let attribute = judged.reported.and_then(Status::conforms);
    if numbers(judged).next().is_none() {
        return attribute.ok_or_else(|| "it has neither a number nor a pass or fail".to_owned());
    } else if let Some(flaw) = requirement.flaw() {
        return Err(flaw.to_owned());
    }
    match &requirement.control {
        Control::Text(_) => attribute
            .ok_or_else(|| "its requirement is in words, and needs a pass or fail".to_owned()),
        Control::Dimension(_) => dimension(judged, basis),
        Control::Zone(zone) => {
            let zone = &Zone { size: zone.size.tidied(), ..Zone::clone(zone) };
            let (is_within, excess) = if requirement.kind.family() == Family::Profile {
                profile::within(
                    judged,
                    basis.is_signed || kind.unwrap_or(requirement.kind) == Kind::PointProfile,
                    requirement,
                    zone,
                )?
            } else {
                within_zone(judged, basis, zone, sizes)?
            };
            if is_within { Ok(true) } else { despite_shift(judged, &basis.shift, excess) }
        }
    }
}

fn dimension(judged: &Judged, basis: &Basis) -> Finding {
    let bounds = judged.acceptance(&basis.requirement);
    let Some(outside) = numbers(judged).find(|number| !bounds.holds(number)) else {
        let is_half = judged.value.is_none()
            && (judged.details.min.is_none() && bounds.lower.is_some()
                || judged.details.max.is_none() && bounds.upper.is_some());
        return if is_half { Err("it has only one of its extremes".to_owned()) } else { Ok(true) };
    };
    let is_low = bounds.lower.as_ref().is_some_and(|lower| outside < lower);
    let has_more_material = basis.side.map(|side| is_low == (side == Side::Internal));
    match &basis.reciprocity {
        Some(condition)
            if has_more_material
                .is_none_or(|more| more == (*condition == Modifier::MaximumMaterial)) =>
        {
            Err("it is past its limit, which reciprocity may allow: \
                 that needs a gauge of the virtual condition"
                .to_owned())
        }
        _ => Ok(false),
    }
}

/// Whether it is within its zone, and by how much at least it is over.
fn within_zone(
    judged: &mut Judged,
    basis: &Basis,
    zone: &Zone,
    sizes: Sizes,
) -> Result<(bool, Option<Decimal>), String> {
    let stated = [&judged.value, &judged.details.max].into_iter().flatten();
    let value = stated.clone().max().ok_or("it has only its smallest value")?.clone();
    if stated.into_iter().any(Decimal::is_negative) {
        return Err("the size of a zone cannot be negative".to_owned());
    }
    let mut most = Some(zone.size.clone());
    if let Some(condition) = material_condition(&basis.requirement.modifiers) {
        let bonus = bonus::of(&judged.details, basis, condition, zone, sizes);
        let least = &zone.size + &bonus.least;
        most = bonus.most.as_ref().map(|bonus| &zone.size + bonus);
        if least < value && most.as_ref().is_none_or(|most| value <= *most) {
            return Err(format!("it needs a bonus, and {}", bonus.doubt));
        }
        if most.as_ref() == Some(&least) {
            judged.note = bonus.source.filter(|_| value > zone.size);
            (judged.bonus, judged.allowed) = (Some(bonus.least), Some(least));
        } else if value > least {
            judged.note = Some("no bonus could be enough".to_owned());
        } else if !bonus.least.is_zero() {
            (judged.bonus, judged.allowed) = (Some(bonus.least), Some(least));
        }
    }
    let excess = most.map(|most| &value - &most).filter(|excess| *excess > Decimal::default());
    Ok((excess.is_none(), excess))
}

/// The verdict on what is outside its zone, while datums at a material boundary may let the part move.
fn despite_shift(judged: &Judged, shift: &Shift, excess: Option<Decimal>) -> Finding {
    match shift {
        Shift::None => Ok(false),
        Shift::AtMost(most) if excess.is_some_and(|excess| excess > *most) => Ok(false),
        // Whoever measured it had the points to try the shift with.
        _ if judged.reported.and_then(Status::conforms) == Some(false) => Ok(false),
        _ => Err("it is outside its zone unless datum shift brings it in: \
                  a later OK or NOK from a gauge settles it"
            .to_owned()),
    }
}
