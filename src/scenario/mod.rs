//! The experiment as data: format, units, parameter table, validation, limits and the link codec.

pub mod classes;
pub mod demand;
pub mod encoding;
pub mod events;
mod fit;
pub mod gallery;
pub mod limits;
mod link;
pub mod node;
pub mod number;
pub mod numerals;
mod own;
pub mod plan;
pub mod policies;
pub mod problem;
mod read;
#[cfg(test)]
mod reference;
pub mod schema;
pub mod strategies;
pub mod streams;
pub mod sweep;
pub mod table;
pub mod teaching;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
pub mod topology;
pub mod trace;
pub mod units;
pub mod value;
mod write;

use node::Node;
use problem::Problem;
use schema::{Kind, Param};
use value::Value;

pub const FORMAT_VERSION: u32 = 1;

/// A whole experiment: network, demand, strategies and run.
///
/// Every key is known and every value is in range. Whether the parts fit together is checked when
/// it is run, so that a half-drawn network can still be saved and shared.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    settings: Value,
    trace: Option<std::sync::Arc<trace::Trace>>,
}

impl Scenario {
    /// Reads the TOML format of `docs/scenario.md`.
    pub fn from_toml(text: &str) -> Result<Self, Problem> {
        encoding::check_length(text.len())?;
        Self::from_own_toml(text)
    }

    /// Reads what this program wrote. A network from a file may have made it longer than a user's may be.
    pub(crate) fn from_own_toml(text: &str) -> Result<Self, Problem> {
        read::scenario(text).map(|settings| Self { settings, trace: None })
    }

    /// Reads a whole address, or its `#…` part.
    pub fn from_link(link: &str) -> Result<Self, Problem> {
        // A link's reader never sees its lines.
        Self::from_toml(&link::decode(link)?).map_err(|problem| Problem { line: None, ..problem })
    }

    /// The scenario as a file.
    pub fn to_toml(&self) -> String {
        write::scenario(self.root())
    }

    /// The `#…` part of an address that opens this scenario.
    pub fn to_link(&self) -> String {
        link::encode(&self.to_toml())
    }

    /// The link, unless it would be too large to open again.
    pub(crate) fn checked_link(&self) -> Result<String, Problem> {
        let toml = self.to_toml();
        encoding::check_length(toml.len()).map(|()| link::encode(&toml))
    }

    pub(crate) fn root(&self) -> Node<'_> {
        Node { param: &table::SCENARIO, given: Some(&self.settings) }
    }

    pub(crate) fn get(&self, param: &'static Param) -> Node<'_> {
        self.root().get(param)
    }

    /// A copy with the setting at a dotted path replaced, or removed.
    pub(crate) fn with(&self, path: &str, value: Option<Value>) -> Self {
        self.root().with(path, value).map_or_else(|| self.clone(), |settings| Self { settings, ..self.clone() })
    }

    /// A copy with another kind chosen at `path`. Settings that all kinds share are kept.
    pub(crate) fn choose(&self, path: &str, kind: &'static Kind) -> Self {
        let Some(node) = self.root().at(path).filter(|node| node.kind() != Some(kind)) else { return self.clone() };
        // A setting that both kinds have keeps its value too, if the new kind allows it.
        let kept = |param: &'static Param| {
            let given = node
                .given?
                .get(param.key)
                .filter(|_| node.fields().any(|old| old.param.key == param.key && old.param.label == param.label))?;
            let fits = match (param.as_number(), given) {
                (Some(number), Value::Number(value)) => number.accept(*value).is_ok(),
                _ => node.fields().any(|old| old.param == param),
            };
            fits.then(|| (param.key, given.clone()))
        };
        let choice = node
            .param
            .fields(Some(kind))
            .filter_map(kept)
            .fold(kind.starting_value(), |choice, (key, value)| choice.with(key, Some(value)));
        let chosen = self.with(path, Some(choice)).without_stale_sweep();
        match path {
            "topology" => chosen.without_router_numbers().without_gallery_words(),
            // A trace has a length of its own.
            "workload" if kind == &table::TRACE => {
                chosen.without_gallery_words().with("run.warmup", None).with("run.measure", None)
            }
            "workload" => chosen.without_gallery_words(),
            _ => chosen,
        }
    }

    /// A gallery entry's name, notes and claims do not describe another network or demand. A user's own are kept.
    pub(crate) fn without_gallery_words(self) -> Self {
        let words = [&table::NAME, &table::NOTES, &table::CLAIMS];
        let same = |entry: &Self| words.iter().all(|param| entry.get(param).given == self.get(param).given);
        if gallery::titled(&self.get(&table::NAME).text()).as_ref().is_some_and(same) {
            words.iter().fold(self, |scenario, param| scenario.with(param.key, None))
        } else {
            self
        }
    }

    /// Router numbers mean nothing in another network.
    fn without_router_numbers(self) -> Self {
        let paths = ["topology.users", "topology.origins", "view.router"];
        paths.iter().fold(self.renumber_own(|_| None), |scenario, path| scenario.with(path, None)).without_stale_sweep()
    }

    /// A copy with a paragraph added to its notes, if there is room.
    pub(crate) fn with_note(&self, note: &str) -> Self {
        let notes = table::NOTES.parse(format!("{}\n\n{note}", self.get(&table::NOTES).text()).trim());
        notes.map_or_else(|_| self.clone(), |notes| self.with(table::NOTES.key, Some(notes)))
    }

    /// A sweep goes when the setting that it varies does.
    pub(crate) fn without_stale_sweep(self) -> Self {
        match sweep::Axis::BOTH.map(|axis| axis.target(self.root()).is_some()) {
            [false, _] => self.with(table::SWEEP.key, None),
            [true, false] => self.without_family(),
            [true, true] => self,
        }
    }

    pub(crate) fn without_family(self) -> Self {
        let paths = ["sweep.family", "sweep.family_values", "sweep.family_labels"];
        paths.iter().fold(self, |scenario, path| scenario.with(path, None))
    }
}
