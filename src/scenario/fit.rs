//! Which policies can run on which networks and engines.

use super::plan::Plan;
use super::policies::{Admission, Routing};
use super::problem::Problem;
use super::{limits, numerals};

pub fn check(plan: &Plan, index: usize) -> Result<(), Problem> {
    let strategy = &plan.strategies[index];
    let refuse = |key: &str, message: &str| Err(Problem::at(&format!("strategy.{index}.{key}"), message));
    let admits = |test: fn(Admission) -> bool| strategy.policies.all().any(|policy| test(policy.admission));
    let searched = numerals::counted(limits::SEARCHED_ROUTERS, "router");
    if strategy.reads_the_future() {
        if plan.topology.routers > 1 {
            return refuse(
                "eviction",
                "Belady's optimum is for a single cache. Use a line of one router, or another policy.",
            );
        } else if plan.packets.is_some() || admits(|admission| admission != Admission::Lce {}) {
            return refuse(
                "eviction",
                "Belady's optimum admits every miss at once. Keep a copy everywhere, and use the instant engine.",
            );
        } else if plan.requests() > limits::FORESEEN_REQUESTS {
            let limit = numerals::counted(limits::FORESEEN_REQUESTS, "request");
            return refuse(
                "eviction",
                &format!("This run is past the limit of {limit} that Belady's optimum can look ahead. Shorten it."),
            );
        }
    }
    let reads_the_way = admits(Admission::reads_the_way);
    let rereads_the_way = admits(|admission| matches!(admission, Admission::ProbCache { .. }))
        || (reads_the_way && plan.packets.is_some());
    if rereads_the_way && plan.topology.longest_path() > limits::SEARCHED_ROUTERS {
        return refuse(
            "admission",
            &format!("A path here may be past this policy's limit of {searched}. Use fewer routers."),
        );
    }
    match strategy.routing {
        Routing::ShortestPath {} => Ok(()),
        _ if strategy.placement.is_some() => {
            refuse("routing", "A placement is made for the shortest path. Remove the routing.")
        }
        Routing::Hash {} if reads_the_way => refuse(
            "routing",
            "Hash routing has one cache for each object, so this admission has none to choose among. Change one or the other.",
        ),
        _ if plan.packets.is_some() => {
            refuse("routing", "The packet engine follows the shortest path only. Use the instant engine.")
        }
        _ if plan.topology.routers > limits::SEARCHED_ROUTERS => {
            refuse("routing", &format!("This network is past the limit of {searched} for this routing. Use fewer."))
        }
        _ => Ok(()),
    }
}
