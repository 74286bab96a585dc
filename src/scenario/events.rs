//! Changes of a link's bandwidth during a run.

use serde::{Deserialize, Serialize};

use super::node::Node;
use super::problem::Problem;
use super::topology::{Topology, no_such_router};
use super::value::Value;
use super::{Scenario, table};
use crate::maths::order::Arrange;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Event {
    /// Seconds from the start of the warm-up.
    pub at: f64,
    pub links: Links,
    pub bandwidth: f64,
}

/// Without a router, all links of the kind.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Links {
    Origin(Option<u32>),
    Access(Option<u32>),
    Between(u32, u32),
}

pub fn read(scenario: &Scenario, topology: &Topology) -> Result<Vec<Event>, Problem> {
    let event = |(i, node): (usize, Node)| {
        let link = node.get(&table::EVENT_LINK);
        let [router, from, to] = [&table::EVENT_ROUTER, &table::FROM, &table::TO].map(|param| link.get(param).whole());
        let links = match link.kind().map(|kind| kind.name) {
            Some("origin") => Links::Origin(router),
            Some("access") => Links::Access(router),
            _ => Links::Between(from.unwrap_or(0), to.unwrap_or(0)),
        };
        let fault = match links {
            Links::Origin(Some(router)) if !topology.origins.contains(router) => {
                format!("Router {router} has no origin.")
            }
            Links::Access(Some(router)) if !topology.users.contains(router) => format!("Router {router} has no users."),
            Links::Between(a, b) if a.max(b) >= topology.routers => no_such_router(a.max(b), topology.routers),
            _ => {
                let number = |param| node.get(param).number().unwrap_or(0.0);
                return Ok(Event { at: number(&table::EVENT_AT), links, bandwidth: number(&table::EVENT_BANDWIDTH) });
            }
        };
        Err(Problem::at(&format!("event.{i}.link"), format!("{fault} Change the event, or remove it.")))
    };
    let mut events = scenario.get(&table::EVENTS).items().enumerate().map(event).collect::<Result<Vec<_>, _>>()?;
    events.arrange(|a, b| a.at.total_cmp(&b.at));
    Ok(events)
}

impl Scenario {
    /// Makes events follow their routers to new numbers. One whose router has none is dropped.
    pub(super) fn renumber_events(&self, renumber: &impl Fn(u32) -> Option<u32>) -> Self {
        let follow = |event: Node| {
            let link = event.get(&table::EVENT_LINK);
            let mut moved = link.value()?;
            for (key, router) in link.fields().filter_map(|field| Some((field.param.key, field.whole()?))) {
                moved = moved.with(key, Some(renumber(router)?.into()));
            }
            event.with(table::EVENT_LINK.key, Some(moved))
        };
        self.with(table::EVENTS.key, Some(Value::list(self.get(&table::EVENTS).items().filter_map(follow))))
    }
}
