//! The analytical solvers. They predict the steady state, and never use the simulator.

pub mod che;
mod dickman;
mod latency;
mod network;
mod pairwise;
mod pareto;
mod placement;
pub mod popularity;
mod queues;
mod renewal;
mod router;
mod scaling;
mod shot_noise;
#[cfg(test)]
pub mod tests;

use serde::{Deserialize, Serialize};

use crate::maths::order::Arrange;
use crate::network::deployment::Deployment;
use crate::network::{DETAIL_LIMIT, places};
use crate::scenario::classes::ShotNoise;
use crate::scenario::numerals;
use crate::scenario::plan::Plan;
use crate::scenario::policies::{Admission, Eviction, Routing};

use popularity::Law;
use queues::Sojourn;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Prediction {
    pub hit_ratio: f64,
    pub mean_hops: f64,
    /// `None` where a caveat says why.
    pub mean_delay: Option<f64>,
    pub delay_sd: Option<f64>,
    /// The hit ratio of each group of `workload::ranks`.
    pub ranks: Vec<f64>,
    /// The hit ratio of each of `network::places`, where requests reach it, and their share of all requests.
    pub places: Vec<(Option<f64>, f64)>,
    /// Each lane's load, and the share of all requests that cross it. None past `network::DETAIL_LIMIT`.
    pub lanes: Vec<(f64, f64)>,
    /// The load of the busiest origin link, and of the busiest link of all.
    pub peak_loads: [f64; 2],
    /// Under shot noise: each class's hit ratio, and the seconds that an object stays without a request.
    pub classes: Vec<f64>,
    pub eviction_time: Option<f64>,
    /// Under a placement: the chance that a cache holds an object of each rank group, and the regime in words.
    pub presence: Vec<f64>,
    pub regime: Option<String>,
    pub guides: Vec<Guide>,
    /// What the model leaves out.
    pub caveats: Vec<String>,
}

/// A bound, limit or rival prediction to draw beside the model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Guide {
    pub subject: Subject,
    pub name: String,
    pub value: f64,
    /// Whether it is an order of growth, known only up to a factor.
    pub slope_only: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Subject {
    HitRatio,
    MeanHops,
    EvictionTime,
}

/// A prediction, or the reason why there is none.
pub type Solution = Result<Prediction, String>;

/// Shares of all requests: those that reach and miss each router, and those that cross each lane.
#[derive(Clone, Default)]
struct Flows {
    arrivals: Vec<f64>,
    misses: Vec<f64>,
    lanes: Vec<f64>,
}

impl Flows {
    fn none(Deployment { plan, network, .. }: &Deployment) -> Self {
        let routers = plan.topology.routers as usize;
        Self { arrivals: vec![0.0; routers], misses: vec![0.0; routers], lanes: vec![0.0; network.lanes.len()] }
    }

    /// One cache with a known hit ratio, and the mean square of its delay.
    fn of_one_cache(deployment: &Deployment, hit_ratio: f64) -> (Self, f64) {
        let flows = Self { arrivals: vec![1.0], misses: vec![1.0 - hit_ratio], lanes: vec![1.0, 1.0 - hit_ratio] };
        let [[access, access_square], [origin, origin_square]] =
            [0, 1].map(|lane| flows.sojourns(deployment)[lane].moments());
        (flows, access_square + (1.0 - hit_ratio) * (2.0 * access * origin + origin_square))
    }

    fn sojourns(&self, Deployment { plan, network, .. }: &Deployment) -> Vec<Sojourn> {
        let sojourn =
            |(link, share): (_, &f64)| Sojourn::new(link, plan.wire_bytes, share * plan.rate(), plan.packets.is_some());
        network.lanes.iter().zip(&self.lanes).map(sojourn).collect()
    }

    /// A caveat, if many misses would come while their object is already being fetched from an origin.
    fn merging(&self, deployment: &Deployment, law: Law, hits: &[f64]) -> Option<String> {
        let (plan, sojourns, origins) =
            (&deployment.plan, self.sojourns(deployment), deployment.network.origin_lanes());
        let (sum, flow) = origins.fold((0.0, 1e-300), |sum, lane| {
            (sum.0 + self.lanes[lane] * sojourns[lane].moments()[0], sum.1 + self.lanes[lane])
        });
        let merged = |bin: &popularity::Bin| {
            let misses = bin.share * (1.0 - hits[crate::workload::ranks::group(bin.ranks.start)]);
            let overlap = misses * plan.rate() * sum / flow;
            bin.objects * misses * overlap / (1.0 + overlap)
        };
        let share: f64 = plan.packets.map(|_| law.bins(0.2, &[]).iter().map(merged).sum())?;
        (share > 0.02).then(|| {
            "The model leaves out that requests share fetches already under way, which here they often do.".into()
        })
    }

    /// `delay_square` is the mean square of the delay, if it is known.
    fn predict(&self, deployment: &Deployment, ranks: Vec<f64>, delay_square: Option<f64>) -> Prediction {
        let (Deployment { plan, network, .. }, sojourns) = (deployment, self.sojourns(deployment));
        let peak = |lanes: std::ops::Range<usize>| {
            lanes.max_by(|&a, &b| sojourns[a].load.total_cmp(&sojourns[b].load)).unwrap_or(0)
        };
        let [origin, busiest] = [peak(network.origin_lanes()), peak(0..sojourns.len())];
        let no_delay = match plan.packets {
            Some(_) if sojourns[busiest].load >= 1.0 => Some(format!(
                "The model gives no delay, since it predicts overload: {} would be {} busy.",
                network.lane(busiest as u32),
                numerals::percent(sojourns[busiest].load),
            )),
            Some(packets) if packets.chunks > 1 => {
                Some("The model gives no delay for objects of several chunks: M/D/1 does not describe a window.".into())
            }
            _ => None,
        };
        let mean_delay = no_delay
            .is_none()
            .then(|| self.lanes.iter().zip(&sojourns).map(|(share, link)| share * link.moments()[0]).sum::<f64>());
        let place = |routers: std::ops::Range<u32>| {
            let [arrivals, misses] = [&self.arrivals, &self.misses]
                .map(|shares| shares[routers.start as usize..routers.end as usize].iter().sum::<f64>());
            ((arrivals > 1e-12).then(|| (1.0 - misses / arrivals).max(0.0)), arrivals)
        };
        let detailed = if plan.topology.routers > DETAIL_LIMIT { 0 } else { sojourns.len() };
        Prediction {
            hit_ratio: (1.0 - self.lanes[network.origin_lanes()].iter().sum::<f64>()).max(0.0),
            mean_hops: self.lanes.iter().sum(),
            mean_delay,
            delay_sd: mean_delay.zip(delay_square).map(|(mean, square)| (square - mean * mean).max(0.0).sqrt()),
            ranks,
            places: places(&plan.topology).into_iter().map(place).collect(),
            lanes: sojourns.iter().zip(&self.lanes).take(detailed).map(|(link, share)| (link.load, *share)).collect(),
            peak_loads: [sojourns[origin].load, sojourns[busiest].load],
            caveats: Vec::from_iter(no_delay),
            ..Prediction::default()
        }
    }
}

/// The law of the plan's popularity, if it has one.
pub fn law(plan: &Plan) -> Option<Law<'_>> {
    Some(Law {
        objects: plan.workload.objects,
        alpha: plan.workload.alpha()?,
        catalogs: plan.catalog_count(),
        trace: plan.workload.trace(),
    })
}

/// `deployment` builds the plan's network, which a regular tree under a placement can do without.
pub fn solve<D: AsRef<Deployment>>(plan: &Plan, strategy: usize, deployment: impl FnOnce() -> D) -> Solution {
    if plan.strategies[strategy].routing != (Routing::ShortestPath {}) {
        return Err("The models take every request along the shortest path.".into());
    }
    if let Some(solution) = placement::by_layers(plan, strategy) {
        return solution;
    }
    let deployment = deployment();
    let deployment = deployment.as_ref();
    let (changes, pairwise) = (plan.workload.changes(), plan.strategies[strategy].model == "pairwise");
    let mut prediction = match (law(plan), plan.workload.shot_noise()) {
        (_, Some(demand)) => solve_shot_noise(deployment, strategy, demand)?,
        (None, _) => {
            return Err("A session's requests follow one another, and the models need independent requests.".into());
        }
        (Some(_), _) if plan.strategies[strategy].placement.is_some() => placement::solve(deployment, strategy)?,
        (Some(law), _) if pairwise => solve_pairwise(deployment, strategy, law)?,
        (Some(law), _) => {
            let mut solver = network::Solver::new(deployment, strategy, law)?;
            solver.solve()?;
            let small = solver.has_small_frequency_cache();
            let (flows, ranks, delay_square) = solver.finish();
            let mut prediction = flows.predict(deployment, ranks, Some(delay_square));
            prediction.caveats.extend(small.then(|| {
                "One slot always holds the latest miss. The models of LFU and LRFU overlook that, which shows in a \
                 cache this small."
                    .into()
            }));
            prediction.caveats.extend(flows.merging(deployment, law, &prediction.ranks));
            prediction
        }
    };
    if !(prediction.hit_ratio + prediction.mean_hops + prediction.mean_delay.unwrap_or(0.0)).is_finite() {
        return Err("The solver's arithmetic broke down at these extremes.".into());
    }
    if changes.reshuffle.is_some() || (changes.shift.is_some() && !pairwise) {
        prediction
            .caveats
            .push("The model is of fixed popularity: the level to which a cache can recover after each change.".into());
    }
    if plan.workload.trace().is_some() {
        prediction.caveats.push(
            "The model has the trace's popularity, but not its order: it takes requests as independent, and caches as \
             warm."
                .into(),
        );
    }
    if !plan.events.is_empty() {
        prediction.caveats.push("The model is of the links before any event.".into());
    }
    Ok(prediction)
}

fn solve_shot_noise(deployment: &Deployment, strategy: usize, demand: &ShotNoise) -> Solution {
    let (plan, &[size]) = (&deployment.plan, deployment.sizes(strategy)) else {
        return Err("The shot-noise model covers one cache, and this network has several.".into());
    };
    let solved =
        shot_noise::solve(demand, deployment.policy(strategy, 0), size.into(), plan.measure as f64 / plan.rate())?;
    let (flows, delay_square) = Flows::of_one_cache(deployment, solved.hit_ratio);
    let prediction = flows.predict(deployment, solved.ages, Some(delay_square));
    Ok(Prediction { classes: solved.classes, eviction_time: solved.eviction_time, guides: solved.guides, ..prediction })
}

fn solve_pairwise(deployment: &Deployment, strategy: usize, law: Law) -> Solution {
    let (plan, policy) = (&deployment.plan, deployment.policy(strategy, 0));
    let (Eviction::Lrfu { gamma, clock, .. }, Admission::Lce {}, &[size]) =
        (policy.eviction, policy.admission, deployment.sizes(strategy))
    else {
        return Err("The pairwise model is for one LRFU cache that keeps every object.".into());
    };
    if size > pairwise::MOST_SLOTS {
        return Err(format!(
            "The pairwise model takes caches of up to {}.",
            numerals::counted(pairwise::MOST_SLOTS, "object")
        ));
    }
    // Bins must be narrow both in the ranks that objects had and in those that a shift gives them.
    let (shift, width) =
        (plan.workload.changes().shift.map_or(0, |shift| shift.ranks), law.width_for(pairwise::MOST_BINS));
    let risen = law.bins(width, &[]).into_iter().map(|bin| bin.ranks.start).filter(|&rank| rank < shift);
    let bins = law.bins(width, &risen.map(|rank| rank + law.objects - shift).collect::<Vec<_>>());
    let total = law.mass(0, law.objects);
    let shifted = |bin: &popularity::Bin| {
        let first = (bin.ranks.start + shift) % law.objects;
        let ranks = first..first + bin.ranks.len() as u32;
        popularity::Bin { share: law.mass(ranks.start, ranks.end) / total / bin.objects, ranks, objects: bin.objects }
    };
    let now: Vec<_> = bins.iter().map(shifted).collect();
    let gamma = if clock == "seconds" { gamma / plan.rate() } else { gamma };
    let presence = pairwise::presence(&bins, &now.iter().map(|bin| bin.share).collect::<Vec<_>>(), gamma, size);
    let mut ranked: Vec<_> = now.into_iter().zip(presence.ok_or("The pairwise model did not converge.")?).collect();
    ranked.arrange_by(|(bin, _)| bin.ranks.start);
    let (now, presence): (Vec<_>, Vec<_>) = ranked.into_iter().unzip();
    let (hit_ratio, ranks) = popularity::average(&now, &presence);
    let (flows, delay_square) = Flows::of_one_cache(deployment, hit_ratio);
    Ok(flows.predict(deployment, ranks, Some(delay_square)))
}
