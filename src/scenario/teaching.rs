//! Moving through a lesson, pinning controls, and a challenge's rules.

use super::node::Node;
use super::problem::{Problem, quoted};
use super::schema::Type;
use super::value::Value;
use super::{Scenario, table};

/// The dotted paths in a list of them.
pub fn paths(list: Node) -> Vec<String> {
    list.text().split(',').map(str::trim).filter(|path| !path.is_empty()).map(String::from).collect()
}

/// A setting, less whatever in it only repeats a default.
fn unusual(node: Node) -> Option<Value> {
    let value = match (node.param.ty, node.given?) {
        (Type::List { .. }, _) => Value::list(node.items().filter_map(unusual)),
        (Type::Group(_) | Type::Choice { .. }, given) => {
            node.fields().fold(given.clone(), |table, field| table.with(field.param.key, unusual(field)))
        }
        (_, given) => given.clone(),
    };
    Some(value).filter(|value| Some(value) != Node { given: None, ..node }.value().as_ref())
}

impl Scenario {
    /// The lesson's present step and its number from 0, if this is a lesson.
    pub(crate) fn step(&self) -> Option<(usize, Node<'_>)> {
        let number = self.get(&table::VIEW).get(&table::SHOWN_STEP).whole().unwrap_or(1) as usize;
        self.get(&table::STEPS).items().enumerate().take(number).last()
    }

    /// The scenario with the changes of every step up to this one made.
    pub(crate) fn at_step(&self, number: usize) -> Result<Self, Problem> {
        let mut scenario = self.with("view.step", (number > 0).then(|| (number as u32 + 1).into()));
        for (i, step) in self.get(&table::STEPS).items().enumerate().take(number + 1) {
            for change in
                step.get(&table::STEP_SET).text().split([';', '\n']).filter(|change| !change.trim().is_empty())
            {
                scenario = scenario.changed(change).map_err(|why| Problem::at(&format!("step.{i}.set"), why))?;
            }
        }
        Ok(scenario)
    }

    fn changed(&self, change: &str) -> Result<Self, String> {
        let (path, text) =
            change.split_once('=').ok_or_else(|| format!("{} is not “path = value”.", quoted(change)))?;
        let (path, text) = (path.trim(), text.trim().trim_matches(['"', '\'']));
        let node = self
            .root()
            .at(path)
            .filter(|_| !path.starts_with("sweep."))
            .ok_or_else(|| format!("{} is not a setting that a step can change here.", quoted(path)))?;
        if text.is_empty() {
            return if node.param.is_required() {
                Err(format!("{path} needs a value."))
            } else {
                Ok(self.with(path, None))
            };
        }
        let value = node.param.parse(text)?;
        Ok(match (Node { given: Some(&value), ..node }).kind() {
            Some(kind) => self.choose(path, kind),
            None => self.with(path, Some(value)),
        })
    }

    pub(crate) fn pinned(&self) -> Vec<String> {
        paths(self.get(&table::VIEW).get(&table::PINNED))
    }

    pub(crate) fn toggle_pin(&self, path: &str) -> Self {
        let mut pinned = self.pinned();
        if pinned.extract_if(.., |known| known == path).count() == 0 {
            pinned.push(path.into());
        }
        table::PINNED
            .parse(&pinned.join(", "))
            .map_or_else(|_| self.clone(), |list| self.with("view.pinned", Some(list).filter(|_| !pinned.is_empty())))
    }

    pub(crate) fn mode(&self) -> &'static str {
        self.get(&table::VIEW).get(&table::MODE).word().unwrap_or("")
    }

    pub(crate) fn with_mode(&self, mode: &str) -> Self {
        self.with("view.mode", (mode != "full").then(|| Value::text(mode)))
    }

    fn without_defaults(&self) -> Self {
        Self { settings: unusual(self.root()).unwrap_or(Value::table([])), trace: None }
    }

    /// Stands for all that a challenge does not allow to change, its own terms included.
    pub(crate) fn rules_code(&self) -> String {
        let words = ["name", "notes", "view", "challenge.rules"].map(String::from);
        let fixed = paths(self.get(&table::CHALLENGE).get(&table::FREE))
            .iter()
            .chain(&words)
            .fold(self.clone(), |scenario, path| scenario.with(path, None));
        format!("{:08X}", miniz_oxide::mz_adler32_oxide(1, fixed.without_defaults().to_toml().as_bytes()))
    }
}
