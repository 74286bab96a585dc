//! The analytical solvers. They predict the steady state, and never use the simulator.

mod che;
pub mod popularity;
pub mod roots;

use serde::{Deserialize, Serialize};

use crate::network::Network;
use crate::scenario::plan::Plan;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Prediction {
    pub hit_ratio: f64,
    pub mean_hops: f64,
    pub mean_delay: f64,
    pub delay_sd: f64,
    /// The hit ratio of each group of `workload::ranks`.
    pub ranks: Vec<f64>,
    /// The hit ratio of each of `network::places`, where requests reach it.
    pub places: Vec<Option<f64>>,
    /// Each lane's load.
    pub loads: Vec<f64>,
    /// The load of the busiest origin link, and of the busiest link of all.
    pub peak_loads: [f64; 2],
}

/// A prediction, or the reason why there is none.
pub type Solution = Result<Prediction, String>;

pub fn solve(plan: &Plan, strategy: usize) -> Solution {
    if plan.topology.routers > 1 {
        return Err("Che's model covers one cache, and this network has several.".into());
    }
    let bins = popularity::bins(plan);
    let presence = che::presence(&bins, plan.strategies[strategy].at(0), plan.sizes.at(0).into())?;
    let (hit_ratio, ranks) = popularity::average(&bins, &presence);
    let (miss, bytes) = (1.0 - hit_ratio, plan.workload.object_bytes);
    let network = Network::build(&plan.topology);
    let [access, origin] = [network.access_lane(0), network.origin_lane(0)].map(|lane| network.lanes[lane as usize]);
    let loads = vec![plan.rate() * access.transmission(bytes), plan.rate() * miss * origin.transmission(bytes)];
    Ok(Prediction {
        hit_ratio,
        mean_hops: 1.0 + miss,
        mean_delay: access.round_trip(bytes) + miss * origin.round_trip(bytes),
        delay_sd: (hit_ratio * miss).max(0.0).sqrt() * origin.round_trip(bytes),
        ranks,
        places: vec![Some(hit_ratio)],
        peak_loads: [loads[1], loads[0].max(loads[1])],
        loads,
    })
}
