//! Collects product requirements. An id may be repeated only with the same contents.

use std::collections::HashMap;

use hextag_mbc::Uuid;

/// A product requirement that characteristics can be associated with (MBC §7).
#[derive(Debug, Clone, PartialEq)]
pub struct ListedProductRequirement {
    pub id: String,
    pub text: Option<String>,
    pub link: Option<String>,
    pub uuid: Option<Uuid>,
}

/// Collects requirements in order, and lists each id once.
///
/// `Location` is where a file has a requirement, such as its line or its cell.
pub struct RequirementCollector<Location> {
    requirements: Vec<ListedProductRequirement>,
    first_location_and_index_by_id: HashMap<String, (Location, usize)>,
}

impl<Location> Default for RequirementCollector<Location> {
    fn default() -> Self {
        Self { requirements: Vec::new(), first_location_and_index_by_id: HashMap::new() }
    }
}

impl<Location: Copy> RequirementCollector<Location> {
    /// The error is the location of an earlier, different requirement with the same id.
    pub fn add(
        &mut self,
        requirement: ListedProductRequirement,
        location: Location,
    ) -> Result<(), Location> {
        let entry = self.first_location_and_index_by_id.entry(requirement.id.clone());
        let (first_location, index) = *entry.or_insert((location, self.requirements.len()));
        match self.requirements.get(index) {
            None => self.requirements.push(requirement),
            Some(first) if *first == requirement => {}
            Some(_) => return Err(first_location),
        }
        Ok(())
    }

    pub fn finish(self) -> Vec<ListedProductRequirement> {
        self.requirements
    }
}
