//! One LRU cache at many sizes, from a single pass over the requests.

use std::sync::Arc;

use super::measured::{Measured, Use, Visits};
use super::meter::{Meter, Outcome};
use super::world::World;
use crate::cache::stack::Stack;
use crate::maths::ratio::Ratio;
use crate::scenario::limits::CLASSES;
use crate::scenario::plan::Plan;
use crate::scenario::policies::{Admission, Eviction};
use crate::workload::ranks::{self, GROUPS};
use crate::workload::{BATCH, Request, Requests};

pub struct Curve {
    world: Arc<World>,
    requests: Requests,
    stack: Stack,
    /// Ascending, with what each has measured.
    sizes: Vec<u32>,
    gauges: Vec<Gauge>,
    /// The requests since the last cut, by the first size that they hit in (or none), then by group and by class.
    fresh: Vec<([u64; GROUPS], [u64; CLASSES])>,
    position: u64,
    cut: u64,
    now: f64,
}

#[derive(Clone)]
struct Gauge {
    meter: Meter,
    /// The time and the visits: since the measurement began, and since the window did.
    since: [(f64, Visits); 2],
    fill: Option<f64>,
    eviction_time: Ratio,
}

/// Whether a strategy's results at every cache size follow from stack distances.
pub fn covers(plan: &Plan, strategy: usize) -> bool {
    let policy = plan.strategies[strategy].policies.at(0);
    let is_lru =
        policy.eviction == Eviction::Lru {} && matches!(policy.admission, Admission::Lce {} | Admission::Lcd {});
    is_lru
        && plan.strategies[strategy].placement.is_none()
        && plan.topology.routers == 1
        && plan.packets.is_none()
        && plan.events.is_empty()
}

impl Curve {
    /// The world's own cache size is not used. `sizes` must be in ascending order.
    pub fn new(world: Arc<World>, replica: u32, sizes: Vec<u32>) -> Self {
        let plan = &world.deployment.plan;
        let gauge =
            Gauge { meter: Meter::new(plan), since: Default::default(), fill: None, eviction_time: Ratio::default() };
        Self {
            requests: Requests::new(world.demand.clone(), replica),
            stack: Stack::new(sizes.last().copied().unwrap_or(0), world.dense_objects()),
            fresh: vec![([0; GROUPS], [0; CLASSES]); sizes.len() + 1],
            position: 0,
            cut: gauge.meter.room(),
            gauges: vec![gauge; sizes.len()],
            now: 0.0,
            sizes,
            world,
        }
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    pub fn advance(&mut self, count: u64) {
        let (end, mut buffer) =
            ((self.position + count).min(self.world.deployment.plan.requests()), [Request::default(); BATCH]);
        while self.position < end {
            let batch = &mut buffer[..(end.min(self.cut) - self.position).min(BATCH as u64) as usize];
            self.requests.fill(batch);
            for request in batch.iter() {
                let distance = self.stack.request(request.object, request.time);
                let first =
                    distance.map_or(self.sizes.len(), |distance| self.sizes.partition_point(|&size| size < distance));
                self.fresh[first].0[ranks::group(request.rank)] += 1;
                self.fresh[first].1[usize::from(request.class)] += 1;
            }
            (self.position, self.now) = (self.position + batch.len() as u64, batch[batch.len() - 1].time);
            if self.position == self.cut {
                let mut gauges = std::mem::take(&mut self.gauges);
                self.settle(&mut gauges);
                self.cut = self.position.saturating_add(gauges[0].meter.room());
                self.gauges = gauges;
                self.fresh.fill(([0; GROUPS], [0; CLASSES]));
            }
        }
    }

    /// The use of the access link and of the origin link.
    fn used(&self, visits: Visits) -> Vec<Use> {
        let deployment = &self.world.deployment;
        let lane = |(link, transfers): (&crate::scenario::topology::LinkSpec, u64)| Use {
            transfers,
            busy: transfers as f64 * link.transmission(deployment.plan.wire_bytes),
        };
        deployment.network.lanes.iter().zip([visits.requests, visits.requests - visits.hits]).map(lane).collect()
    }

    /// Hands the fresh counts to each size's meter.
    fn settle(&self, gauges: &mut [Gauge]) {
        let (plan, lanes) = (&self.world.deployment.plan, &self.world.deployment.network.lanes);
        let [near, far] = [0, 1].map(|lane| lanes[lane].round_trip(plan.wire_bytes));
        let (mut groups, mut classes) = ([Visits::default(); GROUPS], [Visits::default(); CLASSES]);
        for (by_group, by_class) in &self.fresh {
            groups
                .iter_mut()
                .zip(by_group)
                .chain(classes.iter_mut().zip(by_class))
                .for_each(|(visits, count)| visits.requests += count);
        }
        for ((gauge, &size), (by_group, by_class)) in gauges.iter_mut().zip(&self.sizes).zip(&self.fresh) {
            groups
                .iter_mut()
                .zip(by_group)
                .chain(classes.iter_mut().zip(by_class))
                .for_each(|(visits, count)| visits.hits += count);
            let all = classes.iter().fold(Visits::default(), |sum, class| Visits {
                requests: sum.requests + class.requests,
                hits: sum.hits + class.hits,
            });
            let hit = Outcome { asked: 1, hits: 1, hops: 1, delay: near, ..Outcome::default() };
            gauge.meter.record_many(
                &[(hit, all.hits), (Outcome { hits: 0, hops: 2, delay: near + far, ..hit }, all.requests - all.hits)],
                &groups,
                &classes,
            );
            gauge.since.iter_mut().for_each(|(_, visits)| visits.add(&all));
            let was_warm = gauge.meter.position() >= plan.warmup;
            let cut = gauge.meter.advance(all.requests, self.now);
            if cut.window {
                let (start, visits) = std::mem::replace(&mut gauge.since[1], (self.now, Visits::default()));
                if plan.has_bandwidth() {
                    gauge.meter.note_load(
                        self.used(visits).iter().map(|lane| lane.busy).fold(0.0, f64::max),
                        self.now - start,
                    );
                }
                if let Some(last) = self.stack.last_request_at(size).filter(|_| was_warm && plan.times_evictions()) {
                    gauge.eviction_time.add(self.now - last + 1.0 / plan.rate(), 1.0);
                }
            }
            if cut.warmed {
                gauge.since[0] = (self.now, Visits::default());
                gauge.fill = (size > 0 && u64::from(size) < super::world::items(plan))
                    .then(|| f64::from(self.stack.len().min(size)) / f64::from(size));
            }
        }
    }

    /// For each size, in order.
    pub fn measured(&self) -> Vec<Measured> {
        let mut gauges = self.gauges.clone();
        self.settle(&mut gauges);
        let read = |Gauge { meter, since: [(start, visits), _], fill, eviction_time }: Gauge| {
            let mut measured = meter.read(self.now, self.world.traffic(&[visits], self.used(visits), self.now - start));
            measured.totals.eviction_time = eviction_time;
            Measured { fill, ..measured }
        };
        gauges.into_iter().map(read).collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::scenario::testing::{SHOT_NOISE, config, plan};
    use crate::sim::tests::run;

    proptest! {
        #![proptest_config(config(30))]

        #[test]
        fn one_pass_counts_exactly_what_ordinary_runs_do(sizes in prop::collection::btree_set(0..400u32, 1..6), demand in 0..3usize, warmup in 0..3000u32, stride in 1..4000u64) {
            let workload = [SHOT_NOISE, "{ kind = 'zipf', objects = 300, alpha = 0.7, reshuffle = '900 s' }", "{ kind = 'video', films = 9, viewers = 20 }"][demand];
            let at = |size: u32| plan(&format!("workload = {workload}\ncache = {{ size = {size} }}\nrun = {{ warmup = {warmup}, measure = 6000 }}"));
            let mut curve = Curve::new(Arc::new(World::new(&at(1))), 0, sizes.iter().copied().collect());
            while !curve.measured()[0].finished {
                curve.advance(stride.max(200));
            }
            for (fast, &size) in curve.measured().into_iter().zip(&sizes) {
                let slow = run(&at(size));
                let counted = |run: &Measured| {
                    let (totals, windows) = (&run.totals, run.windows.iter().map(|window| (window.time, window.means.hit)).collect::<Vec<_>>());
                    (totals.means.hit, totals.means.hops, totals.ranks.clone(), totals.classes.clone(), totals.eviction_time, totals.traffic.clone(), run.fill, windows)
                };
                prop_assert_eq!(counted(&fast), counted(&slow));
                prop_assert!((fast.totals.means.delay.value().unwrap() / slow.totals.means.delay.value().unwrap() - 1.0).abs() < 1e-10);
            }
        }
    }
}
