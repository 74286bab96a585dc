//! One request's events, recorded for those watching, and told in words.

use serde::{Deserialize, Serialize};

use crate::scenario::numerals;
use crate::scenario::units::Dimension;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Journey {
    /// Counted from 1, warm-up included.
    pub number: u64,
    /// The object's popularity rank, from 0.
    pub rank: u32,
    /// The routers asked, from the user's own onward.
    pub route: Vec<u32>,
    /// Whether the last of them had the object. If not, its origin served it.
    pub hit: bool,
    pub delay: f64,
    /// In the order in which the object came back.
    pub decisions: Vec<Decision>,
}

/// What one cache did as the object passed through.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Decision {
    pub router: u32,
    pub chance: f64,
    pub why_chance: String,
    pub kept: bool,
    /// The victim's rank, and why it was chosen.
    pub evicted: Option<(u32, String)>,
}

/// `#1` is the most popular object.
pub fn object_name(rank: u32) -> String {
    format!("#{}", numerals::grouped(u64::from(rank) + 1))
}

impl Journey {
    /// Where the request missed, who served it and how long it took.
    pub fn summary(&self) -> String {
        let (Some(first), Some(last)) = (self.route.first(), self.route.last()) else { return String::new() };
        let missed = &self.route[..self.route.len() - usize::from(self.hit)];
        let served = match (missed, self.hit) {
            ([], _) => "That router had it".to_owned(),
            (_, true) => format!("It missed at {}, and router {last} served it", numerals::routers(missed)),
            (_, false) => format!("It missed at {}, so the origin served it", numerals::routers(missed)),
        };
        format!(
            "A user at router {first} asked for {}. {served}: {}, {}.",
            object_name(self.rank),
            numerals::counted(missed.len() as u64 + 1, "hop"),
            Dimension::Time.brief(self.delay),
        )
    }
}

impl Decision {
    pub fn summary(&self) -> String {
        let outcome = match (self.kept, &self.evicted) {
            (false, _) => "Not kept.".to_owned(),
            (true, None) => "Kept, in a free slot.".to_owned(),
            (true, Some((victim, why))) => format!("Kept; {} left: {why}.", object_name(*victim)),
        };
        format!("Chance to keep it: {} ({}). {outcome}", numerals::percent(self.chance), self.why_chance)
    }
}
