//! Turns a scenario into jobs (sweep point × replica × strategy) and gathers their results.

#[cfg(test)]
mod accuracy;
pub mod brief;
pub mod challenge;
pub mod claims;
pub mod columns;
pub mod csv;
pub mod lesson;
pub mod native;
pub mod optimise;
pub mod protocol;
pub mod remarks;
pub mod report;
pub mod results;
pub mod runner;
pub mod schedule;
pub mod settling;
pub mod shard;
mod task;
#[cfg(test)]
mod tests;

use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use crate::network::deployment::Deployment;
use crate::network::{self, Network};
use crate::scenario::events::Links;
use crate::scenario::plan::Plan;
use crate::scenario::policies::Routing;
use crate::scenario::problem::Problem;
use crate::scenario::sweep::Sweep;
use crate::scenario::{Scenario, limits, numerals, table};
use crate::sim::world;

/// A scenario that has passed every check, with a plan for each point of its sweep.
pub struct Study {
    pub scenario: Scenario,
    pub labels: Vec<String>,
    pub sweep: Option<Sweep>,
    /// The scenario's own values, which the sweep need not include.
    pub base: Plan,
    /// One, when there is no sweep.
    pub points: Vec<Plan>,
    /// The last point that was built.
    built: Mutex<Option<(usize, Arc<Deployment>)>>,
}

/// One strategy at one sweep point: a row of the results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Case {
    pub point: usize,
    pub strategy: usize,
}

/// One simulation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Job {
    pub case: Case,
    pub replica: u32,
    /// Measure only the requests that reach this router.
    pub focus: Option<u32>,
    /// Whether it measures, in one pass, every point of the case's curve.
    pub whole_curve: bool,
}

/// What the scenario's `[view]` picks out, brought within range.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shown {
    pub case: Case,
    pub router: Option<u32>,
}

impl Study {
    pub fn new(scenario: &Scenario) -> Result<Self, Problem> {
        scenario.check_labels()?;
        let base = Plan::read(scenario, None)?;
        // Generated networks are connected, and may be too large to build just to see it.
        if base.topology.drawing().is_some() {
            let network = Network::build(&base.topology);
            network.check_reachable(base.workload.catalogs)?;
            let hashed = base.strategies.iter().position(|strategy| strategy.routing == Routing::Hash {});
            if let Some(i) = hashed.filter(|_| network.graph.components().len() > 1) {
                return Err(Problem::at(
                    &format!("strategy.{i}.routing"),
                    "Hash routing needs every router within reach, and this network is in parts. Link them.",
                ));
            }
        }
        let sweep = Sweep::read(scenario)?;
        let points = match &sweep {
            None => vec![base.clone()],
            Some(sweep) => {
                let plan = |point| {
                    Plan::read(&sweep.apply(scenario, point), base.topology.drawing())
                        .map_err(|problem| at_point(sweep, point, problem))
                };
                (0..sweep.values.len()).map(plan).collect::<Result<_, _>>()?
            }
        };
        let study = Self {
            scenario: scenario.clone(),
            labels: scenario.labels(),
            sweep,
            base,
            points,
            built: Mutex::default(),
        };
        study.check_points(|plan| plan.check_objects(limits::SOLVED_OBJECTS, "solved"))?;
        study.check_points(check_events)?;
        study.check_memory(0.0)?;
        Ok(study)
    }

    /// The simulator's limits are tighter than the solver's.
    pub fn check_simulation(&self) -> Result<(), Problem> {
        self.check_points(|plan| plan.check_objects(limits::SIMULATED_OBJECTS, "simulated"))?;
        self.check_points(|plan| match world::items(plan) {
            items if items < u32::MAX.into() => Ok(()),
            _ => Err(Problem::at(
                "workload.chunk_size",
                "That is past the limit of 4 billion chunks in all. Use larger chunks, or fewer objects.",
            )),
        })?;
        self.check_memory(self.job_bytes())
    }

    fn check_points(&self, check: impl Fn(&Plan) -> Result<(), Problem>) -> Result<(), Problem> {
        self.points.iter().enumerate().try_for_each(|(point, plan)| {
            check(plan).map_err(|problem| match &self.sweep {
                Some(sweep) if check(&self.base).is_ok() => at_point(sweep, point, problem),
                _ => problem,
            })
        })
    }

    fn check_memory(&self, job_bytes: f64) -> Result<(), Problem> {
        let result_bytes = self.result_bytes();
        if job_bytes + result_bytes <= limits::MEMORY_BYTES {
            return Ok(());
        }
        let (path, advice) = match job_bytes > result_bytes {
            true => ("cache.size", "the cache size, the routers or the objects"),
            false => ("sweep.values", "the sweep's points or the strategies"),
        };
        let [need, limit] = [job_bytes + result_bytes, limits::MEMORY_BYTES].map(|bytes| {
            if bytes < 1e11 { numerals::compact(bytes / 1e9) } else { numerals::grouped((bytes / 1e9) as u64) }
        });
        Err(Problem::at(
            path,
            format!("This would need about {need} GB of memory, past the limit of {limit} GB. Reduce {advice}."),
        ))
    }

    /// The largest job's estimated memory.
    fn job_bytes(&self) -> f64 {
        self.cases().map(|case| world::estimated_bytes(&self.points[case.point], case.strategy)).fold(0.0, f64::max)
    }

    fn result_bytes(&self) -> f64 {
        let detail = |plan: &Plan| match plan.topology.routers {
            routers if routers > network::DETAIL_LIMIT => 0.0,
            routers => f64::from(2 * routers + plan.topology.link_count()) * 64.0,
        };
        self.points.iter().map(|plan| (1e5 + detail(plan)) * self.labels.len() as f64).sum()
    }

    /// How many jobs fit in memory at once.
    pub fn concurrency(&self) -> usize {
        (((limits::MEMORY_BYTES - self.result_bytes()) / self.job_bytes()) as usize).max(1)
    }

    /// Point by point, and within each by strategy.
    pub fn cases(&self) -> impl Iterator<Item = Case> + use<> {
        let strategies = self.labels.len();
        (0..self.points.len()).flat_map(move |point| (0..strategies).map(move |strategy| Case { point, strategy }))
    }

    /// Every job, starting with those of one point. Strategies come innermost, so that they race side by side.
    pub fn jobs(&self, first: usize, focus: Option<u32>) -> impl Iterator<Item = Job> + Send + use<> {
        let starts = |case: Case| match self.curve(case) {
            // Narrowing one router to itself changes nothing, so one pass serves for that too.
            Some(points) => (case.point == if points.contains(&first) { first } else { points.start }).then_some(true),
            None => Some(false),
        };
        let at = |point: usize| {
            let cases = (0..self.labels.len()).map(|strategy| Case { point, strategy });
            let jobs = cases.filter_map(|case| Some(Job { case, replica: 0, focus, whole_curve: starts(case)? }));
            (self.points[point].replicas, jobs.collect::<Vec<_>>())
        };
        let points: Vec<_> =
            [first].into_iter().chain((0..self.points.len()).filter(|&point| point != first)).map(at).collect();
        points.into_iter().flat_map(|(replicas, jobs)| {
            (0..replicas).flat_map(move |replica| jobs.clone().into_iter().map(move |job| Job { replica, ..job }))
        })
    }

    /// The requests in all jobs together.
    pub fn work(&self) -> f64 {
        self.points.iter().map(|plan| plan.requests() as f64 * f64::from(plan.replicas)).sum::<f64>()
            * self.labels.len() as f64
    }

    /// Whether the two give the same figures, whatever their names, notes, layout and view.
    pub fn runs_like(&self, other: &Self) -> bool {
        (&self.base, &self.points, &self.sweep) == (&other.base, &other.points, &other.sweep)
    }

    pub fn deployment(&self, point: usize) -> Arc<Deployment> {
        built(&mut self.built.lock().unwrap_or_else(PoisonError::into_inner), point, &self.points[point])
    }

    pub fn solve(&self, case: Case) -> crate::model::Solution {
        crate::model::solve(&self.points[case.point], case.strategy, || self.deployment(case.point))
    }

    pub fn swept_value(&self, point: usize) -> Option<f64> {
        self.sweep.as_ref().map(|sweep| sweep.values[point])
    }

    pub fn shown(&self) -> Shown {
        let view = self.scenario.get(&table::VIEW);
        let chosen = |param, count: usize| view.get(param).whole().map(|i| i as usize).filter(|&i| i < count);
        let nearest = self.sweep.as_ref().and_then(|sweep| {
            let own = self.scenario.root().at(sweep.target.places.first()?)?.number()?.min(f64::MAX);
            let second = sweep
                .family
                .as_ref()
                .and_then(|family| self.scenario.root().at(family.target.places.first()?)?.number());
            let curve = (0..sweep.values.len())
                .find(|&point| sweep.member(point).map(|(value, _)| *value) == second)
                .unwrap_or(0);
            sweep
                .curve_of(curve)
                .min_by(|&a, &b| (sweep.values[a] - own).abs().total_cmp(&(sweep.values[b] - own).abs()))
        });
        let point = chosen(&table::SHOWN_POINT, self.points.len()).or(nearest).unwrap_or(0);
        Shown {
            case: Case { point, strategy: chosen(&table::SHOWN_STRATEGY, self.labels.len()).unwrap_or(0) },
            router: chosen(&table::SHOWN_ROUTER, self.points[point].topology.routers as usize)
                .map(|router| router as u32),
        }
    }
}

/// A point's network, built. It may be large, so only the `last` is kept.
fn built(last: &mut Option<(usize, Arc<Deployment>)>, point: usize, plan: &Plan) -> Arc<Deployment> {
    last.take_if(|(known, _)| *known != point);
    last.get_or_insert_with(|| (point, Arc::new(Deployment::new(plan)))).1.clone()
}

/// Whether two routers are linked can be known only from the graph.
fn check_events(plan: &Plan) -> Result<(), Problem> {
    let network = std::cell::LazyCell::new(|| Network::build(&plan.topology));
    plan.events.iter().try_for_each(|event| match event.links {
        Links::Between(a, b) if network.lanes_of(event.links).is_empty() => Err(Problem::at(
            "event",
            format!(
                "An event changes the link between routers {a} and {b}, and there is none. Change the event, or \
                 remove it."
            ),
        )),
        _ => Ok(()),
    })
}

fn at_point(sweep: &Sweep, point: usize, problem: Problem) -> Problem {
    Problem::at("sweep.values", format!("With {}: {}", sweep.describe(point), problem.message))
}
