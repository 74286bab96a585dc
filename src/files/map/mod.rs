//! Networks from other tools. Each format's reader fills in a `Sketch`, which is then tidied into a `Map`.

mod caption;
pub mod edge_list;
pub mod gml;
pub mod node_link;
mod places;
pub mod rocketfuel;
mod sketch;
mod tidy;
pub mod xml;

use serde::{Deserialize, Serialize};

use crate::scenario::value::{KIND, Value};
use crate::scenario::{Scenario, numerals, table};

/// No real file nests its parts deeper than this.
const DEEPEST: usize = 64;

/// One connected network, with no loops and no parallel links.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Map {
    pub routers: Vec<Router>,
    pub links: Vec<Link>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Router {
    pub name: String,
    pub position: Option<[f64; 2]>,
    /// Whether it has users, and an origin.
    pub ends: [bool; 2],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Link {
    pub ends: [u32; 2],
    pub bandwidth: Option<f64>,
    pub delay: Option<f64>,
}

fn given(entries: impl IntoIterator<Item = (&'static str, Option<Value>)>) -> Value {
    Value::table(entries.into_iter().filter_map(|(key, value)| Some((key, value?))))
}

impl Map {
    pub fn size(&self) -> String {
        format!(
            "{} and {}",
            numerals::counted(self.routers.len() as u64, "router"),
            numerals::counted(self.links.len() as u64, "link")
        )
    }

    /// The scenario with this as its drawn network.
    /// What it says of single routers is kept only if it was waiting for a file.
    pub fn replace_network(&self, scenario: &Scenario) -> Scenario {
        let awaited = scenario.get(&table::TOPOLOGY).kind() == Some(&table::FILE);
        let scenario = if awaited { scenario.clone() } else { scenario.choose(table::TOPOLOGY.key, &table::FILE) };
        let router = |router: &Router| {
            let [x, y] = [0, 1].map(|axis| router.position.map(|at| Value::Number(at[axis])));
            given([
                (table::ROUTER_NAME.key, Some(Value::text(&router.name)).filter(|_| !router.name.is_empty())),
                (table::X.key, x),
                (table::Y.key, y),
            ])
        };
        let link = |&Link { ends: [a, b], bandwidth, delay }: &Link| {
            given([
                (table::FROM.key, Some(a.into())),
                (table::TO.key, Some(b.into())),
                (table::BANDWIDTH.key, bandwidth.map(Value::Number)),
                (table::DELAY.key, delay.map(Value::Number)),
            ])
        };
        let old = scenario.get(&table::TOPOLOGY);
        let ends = [(0, &table::USERS), (1, &table::ORIGINS)].map(|(end, param)| {
            let marked: Vec<u32> =
                (0..).zip(&self.routers).filter(|(_, router)| router.ends[end]).map(|(number, _)| number).collect();
            (param.key, old.get(param).value().or((!marked.is_empty()).then(|| Value::routers(marked))))
        });
        let usual =
            [&table::ACCESS_LINK, &table::LINK, &table::ORIGIN_LINK].map(|param| (param.key, old.get(param).value()));
        let drawing = [
            (KIND, Some(Value::text(table::CUSTOM.name))),
            (table::DRAWN_ROUTERS.key, Some(Value::list(self.routers.iter().map(router)))),
            (table::DRAWN_LINKS.key, Some(Value::list(self.links.iter().map(link)))),
        ];
        scenario.with(table::TOPOLOGY.key, Some(given(drawing.into_iter().chain(ends).chain(usual))))
    }
}
