//! A recorded run of requests. A scenario names it by file and hash, and carries it only in memory.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::node::Node;
use super::problem::Problem;
use super::value::Value;
use super::{Scenario, numerals, table};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Trace {
    /// Of the order of its requests, so the same trace has the same hash however it was saved.
    pub hash: String,
    /// The Zipf exponent of highest likelihood.
    pub alpha: f64,
    /// From the most requested objects down.
    pub levels: Vec<Level>,
    /// Each request's object, numbered by rank. Only what simulates needs them.
    #[serde(skip)]
    pub requests: Vec<u32>,
}

/// A run of ranks that are requested equally often.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Level {
    /// The requests for each.
    pub count: u32,
    /// The objects, and their requests, in this level and those before it.
    pub objects: u32,
    pub total: u32,
}

impl PartialEq for Trace {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash
    }
}

impl std::fmt::Debug for Trace {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "Trace({})", self.hash)
    }
}

pub const ASSUMPTIONS: &str = "Object sizes are taken as equal, and requests as evenly paced.";

impl Trace {
    pub fn len(&self) -> u32 {
        self.levels.last().map_or(0, |level| level.total)
    }

    pub fn objects(&self) -> u32 {
        self.levels.last().map_or(0, |level| level.objects)
    }

    /// The objects that are requested just once.
    pub fn one_timers(&self) -> u32 {
        let again = self.levels.iter().rfind(|level| level.count > 1);
        self.objects() - again.map_or(0, |level| level.objects)
    }

    /// The requests for the `top` most requested objects.
    pub fn requests_for(&self, top: u32) -> u32 {
        let level = self.levels.get(self.levels.partition_point(|level| level.objects < top));
        level.map_or(self.len(), |level| level.total - (level.objects - top) * level.count)
    }

    /// Its figures, each with its name.
    pub fn facts(&self) -> [(&'static str, String); 4] {
        let share = numerals::percent(f64::from(self.one_timers()) / f64::from(self.objects()));
        [
            ("Requests", numerals::grouped(self.len())),
            ("Distinct objects", numerals::grouped(self.objects())),
            ("One-timers", format!("{} ({share})", numerals::grouped(self.one_timers()))),
            ("Fitted Zipf α", format!("{:.2}", self.alpha)),
        ]
    }
}

/// The last part of a path, whichever system wrote it.
pub fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// Says that the file which `section` names has not been opened.
pub fn missing(section: Node) -> Problem {
    let message = match section.get(&table::PATH).text() {
        path if path.is_empty() => "Open a file to take this from.".into(),
        path => format!("This scenario needs the file “{}”. Open it to go on.", file_name(&path)),
    };
    Problem::at(&format!("{}.{}", section.param.key, table::PATH.key), message)
}

impl Scenario {
    pub(crate) fn trace(&self) -> Option<&Arc<Trace>> {
        self.trace.as_ref().filter(|_| self.wants_trace())
    }

    pub(crate) fn wants_trace(&self) -> bool {
        self.get(&table::WORKLOAD).kind() == Some(&table::TRACE)
    }

    /// Whether the scenario names a trace by hash, and this is another.
    pub(crate) fn expects_other_than(&self, trace: &Trace) -> bool {
        let hash = self.get(&table::WORKLOAD).get(&table::HASH).text();
        !hash.is_empty() && !hash.eq_ignore_ascii_case(&trace.hash)
    }

    pub(crate) fn carrying(self, trace: Option<Arc<Trace>>) -> Self {
        Self { trace, ..self }
    }

    /// A copy that names a trace as its demand. One that had other demand now measures the whole trace.
    pub(crate) fn naming_trace(&self, path: &str, column: &str, trace: &Trace) -> Self {
        let text = |param: &'static super::schema::Param, text: &str| {
            param.parse(&super::problem::printable(text)).ok().filter(|_| !text.is_empty())
        };
        self.choose(table::WORKLOAD.key, &table::TRACE)
            .with("workload.path", text(&table::PATH, path).or(Some(Value::text("trace"))))
            .with("workload.id_column", text(&table::ID_COLUMN, column))
            .with("workload.hash", Some(Value::text(&trace.hash)))
    }
}
