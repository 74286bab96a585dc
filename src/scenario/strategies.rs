//! The list of strategies: their names, and adding, copying and removing them.

use super::node::Node;
use super::policies::{Admission, Eviction, Routing, Sizing};
use super::problem::Problem;
use super::schema::{Kind, Param};
use super::value::Value;
use super::{Scenario, table};

/// `LRU`, or `LRU + LCP` where admission is not the default.
fn policy_name(strategy: Node) -> String {
    if let Some(placement) = strategy.get(&table::PLACEMENT).kind() {
        return placement.name.to_uppercase();
    }
    let eviction = strategy.get(&table::EVICTION).kind().map_or("", |kind| kind.label);
    match strategy.get(&table::ADMISSION).kind() {
        // The papers name these policies over LRU by their admission alone.
        Some(kind) if kind.name.starts_with("lac") && eviction == Eviction::KINDS[0].label => kind.name.to_uppercase(),
        Some(kind) if kind.name == "probcache" => format!("{eviction} + ProbCache"),
        Some(kind) if kind.name == "edge" => format!("{eviction} at the edge"),
        Some(kind) if kind.name != Admission::KINDS[0].name => format!("{eviction} + {}", kind.name.to_uppercase()),
        _ => eviction.to_owned(),
    }
}

fn sizing_name(strategy: Node) -> &'static str {
    match Sizing::read(strategy.get(&table::SIZING)) {
        Some(Sizing::Bow { .. }) => ", BoW",
        Some(Sizing::Degree {}) => " by degree",
        Some(Sizing::Betweenness {}) => " by betweenness",
        _ => "",
    }
}

fn routing_name(strategy: Node) -> &'static str {
    match Routing::read(strategy.get(&table::ROUTING)) {
        Some(Routing::NearestReplica {}) => " (nearest)",
        Some(Routing::Hash {}) => " (hashed)",
        _ => "",
    }
}

/// `name`, or the first of `name 2`, `name 3`… that is free.
pub fn unused(name: &str, taken: &[String]) -> String {
    let stem: String = name.chars().take(56).collect();
    let numbered = (2..).map(|n| format!("{stem} {n}"));
    Some(name.to_owned()).into_iter().chain(numbered).find(|name| !taken.contains(name)).unwrap_or_default()
}

impl Scenario {
    /// One name for each strategy. Those without a label are named after their policies.
    pub(crate) fn labels(&self) -> Vec<String> {
        let strategies = self.get(&table::STRATEGIES);
        let mut labels: Vec<String> = strategies.items().map(|strategy| strategy.get(&table::LABEL).text()).collect();
        for (i, strategy) in strategies.items().enumerate() {
            if labels[i].is_empty() {
                labels[i] = unused(&(policy_name(strategy) + sizing_name(strategy) + routing_name(strategy)), &labels);
            }
        }
        labels
    }

    /// Results are looked up by label, so no two may be the same.
    pub(crate) fn check_labels(&self) -> Result<(), Problem> {
        let labels = self.labels();
        match (0..labels.len()).find(|&i| labels[..i].contains(&labels[i])) {
            Some(i) => {
                let message = format!("Two strategies are named “{}”. Rename one.", labels[i]);
                Err(Problem::at(&format!("strategy.{i}.label"), message))
            }
            None => Ok(()),
        }
    }

    fn strategy_values(&self) -> Vec<Value> {
        self.get(&table::STRATEGIES).items().filter_map(Node::value).collect()
    }

    pub(crate) fn with_strategy(&self, strategy: Value) -> Self {
        self.with(table::STRATEGIES.key, Some(Value::list(self.strategy_values().into_iter().chain([strategy]))))
    }

    /// Sets or clears a strategy's placement, and gives or takes the policies that go with having none.
    pub(crate) fn with_placement(&self, strategy: &str, placement: Option<&'static Kind>) -> Self {
        let at = |param: &Param| format!("{strategy}.{}", param.key);
        let cleared = [&table::EVICTION, &table::ADMISSION, &table::ROUTING, &table::OWN_POLICIES, &table::BY_DEGREE]
            .iter()
            .fold(self.clone(), |scenario, param| scenario.with(&at(param), None));
        match placement {
            Some(kind) => cleared.choose(&at(&table::PLACEMENT), kind),
            None => cleared
                .with(&at(&table::PLACEMENT), None)
                .with(&at(&table::EVICTION), Some(Eviction::KINDS[0].starting_value())),
        }
        .without_stale_sweep()
    }

    /// Appends a pairing of policies that is not in the race yet, if there is one.
    pub(crate) fn add_strategy(&self) -> Self {
        let names = |strategy: Node| {
            [&table::EVICTION, &table::ADMISSION].map(|p| strategy.get(p).kind().map(|kind| kind.name))
        };
        let racing: Vec<_> = self.get(&table::STRATEGIES).items().map(names).collect();
        let (eviction, admission) = Admission::KINDS
            .iter()
            .flat_map(|admission| Eviction::KINDS.iter().map(move |eviction| (eviction, admission)))
            // The optimum runs on one cache only.
            .filter(|(eviction, _)| eviction.name != "belady")
            .find(|(eviction, admission)| !racing.contains(&[Some(eviction.name), Some(admission.name)]))
            .unwrap_or((&Eviction::KINDS[0], &Admission::KINDS[0]));
        self.with_strategy(Value::table([
            (table::EVICTION.key, eviction.starting_value()),
            (table::ADMISSION.key, admission.starting_value()),
        ]))
    }

    /// Appends a copy, so that the other strategies keep their colours.
    pub(crate) fn duplicate_strategy(&self, index: usize) -> Self {
        let Some(original) = self.strategy_values().get(index).cloned() else { return self.clone() };
        let label = original.get(table::LABEL.key).and_then(Value::as_text).filter(|label| !label.is_empty());
        let label = label.map(|label| Value::text(&unused(label, &self.labels())));
        self.with_strategy(original.with(table::LABEL.key, label))
    }

    pub(crate) fn remove_strategy(&self, index: usize) -> Self {
        if self.get(&table::STRATEGIES).items().len() < 2 {
            return self.clone();
        }
        let mut scenario = self.clone();
        // A sweep or the view may point at a strategy by its position.
        let swept = self.get(&table::SWEEP).get(&table::PARAMETER).text();
        if let ["strategy", position, rest] = swept.splitn(3, '.').collect::<Vec<_>>()[..]
            && let Ok(position) = position.parse::<usize>()
        {
            if position == index {
                scenario = scenario.with(table::SWEEP.key, None);
            } else if position > index {
                scenario =
                    scenario.with("sweep.parameter", Some(Value::text(&format!("strategy.{}.{rest}", position - 1))));
            }
        }
        let shown = self.get(&table::VIEW).get(&table::SHOWN_STRATEGY).whole().unwrap_or(0);
        if shown > 0 && shown as usize >= index {
            scenario = scenario.with("view.strategy", Some((shown - 1).into()));
        }
        scenario.with(&format!("strategy.{index}"), None).without_stale_sweep()
    }
}
