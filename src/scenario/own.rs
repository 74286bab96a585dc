//! Settings that single routers have for themselves: lists whose entries each name a router.

use std::collections::BTreeMap;

use super::node::Node;
use super::value::Value;
use super::{Scenario, table};

fn router_of(entry: Node) -> u32 {
    entry.get(&table::ROUTER).whole().unwrap_or(0)
}

impl Scenario {
    fn own_setting_paths(&self) -> Vec<String> {
        let policies = (0..self.get(&table::STRATEGIES).items().len()).map(|i| format!("strategy.{i}.routers"));
        ["workload.sites", "cache.routers"].map(String::from).into_iter().chain(policies).collect()
    }

    /// The entries of the list at `path`, by router.
    pub(crate) fn own_settings(&self, path: &str) -> BTreeMap<u32, Value> {
        let entries = self.root().at(path).into_iter().flat_map(Node::items);
        entries.filter_map(|entry| Some((router_of(entry), entry.value()?))).collect()
    }

    fn with_own_settings(&self, path: &str, entries: impl IntoIterator<Item = (u32, Value)>) -> Self {
        let entries = entries.into_iter().map(|(router, entry)| entry.with(table::ROUTER.key, Some(router.into())));
        self.with(path, Some(Value::list(entries.filter(|entry| entry.entries().len() > 1))))
    }

    /// Gives `routers` their own value for `key` in the list at `path`, or takes it away.
    pub(crate) fn set_own(&self, path: &str, routers: &[u32], key: &'static str, value: Option<Value>) -> Self {
        let mut entries = self.own_settings(path);
        for &router in routers {
            let entry = entries.entry(router).or_insert_with(|| Value::table([]));
            *entry = entry.with(key, value.clone());
        }
        self.with_own_settings(path, entries)
    }

    /// The routers that have settings of their own, from `first` up.
    pub(crate) fn routers_with_own_settings(&self, first: u32) -> Vec<u32> {
        let routers = self
            .own_setting_paths()
            .into_iter()
            .flat_map(|path| self.own_settings(&path).split_off(&first).into_keys());
        routers.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    /// Makes own settings and events follow their routers to new numbers. Those of a router that has none are dropped.
    pub(crate) fn renumber_own(&self, renumber: impl Fn(u32) -> Option<u32>) -> Self {
        self.own_setting_paths().iter().fold(self.renumber_events(&renumber), |scenario, path| {
            let entries =
                scenario.own_settings(path).into_iter().filter_map(|(router, entry)| Some((renumber(router)?, entry)));
            scenario.with_own_settings(path, entries)
        })
    }
}
