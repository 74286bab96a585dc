//! What a run has measured so far, and how replicas pool.

use serde::{Deserialize, Serialize};

use crate::maths::histogram::Histogram;
use crate::maths::ratio::Ratio;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Measured {
    /// Requests simulated, warm-up included.
    pub progress: u64,
    pub finished: bool,
    /// From the start of the run, warm-up included.
    pub windows: Vec<Window>,
    /// Whether `totals` covers the measurement. Until that starts it covers the warm-up so far.
    pub warm: bool,
    pub totals: Totals,
    /// How full the caches in use were when the measurement began, from 0 to 1.
    pub fill: Option<f64>,
    pub overload: Option<Overload>,
}

/// A run that had to stop because too much was waiting. Its totals include those requests, with their wait so far.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Overload {
    pub unfinished: u64,
    /// When it stopped, in simulated seconds.
    pub time: f64,
}

/// A stretch of the run, for charts over time.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Window {
    /// The mean simulated time of its requests, in seconds.
    pub time: Ratio,
    /// The load of the link that was busiest in it.
    pub load: Ratio,
    pub means: Means,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Means {
    pub hit: Ratio,
    /// How many chunks joined an Interest already on its way.
    pub merged: f64,
    pub hops: Ratio,
    pub delay: Ratio,
    pub delay_squared: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Totals {
    pub means: Means,
    pub delays: Histogram,
    /// The chances with which copies were kept, if any strategy is latency-aware.
    pub chances: Histogram,
    /// The hit ratio of each group of `workload::ranks`.
    pub ranks: Vec<Ratio>,
    /// For each rank group, the share of caches that held an object at the end.
    pub presence: Vec<Ratio>,
    /// The hit ratio of each shot-noise class.
    pub classes: Vec<Ratio>,
    /// How long the next victim had gone without a request, sampled once a window.
    pub eviction_time: Ratio,
    pub traffic: Traffic,
}

/// Where the requests went.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Traffic {
    /// Simulated seconds.
    pub elapsed: f64,
    /// One for each of `network::places`.
    pub places: Vec<Visits>,
    /// One for each lane; none past `network::DETAIL_LIMIT`.
    pub lanes: Vec<Use>,
    /// The busy seconds of the busiest origin lane and of the busiest lane of all, for when `lanes` is empty.
    pub busiest: [f64; 2],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Visits {
    pub requests: u64,
    pub hits: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Use {
    pub transfers: u64,
    pub busy: f64,
}

/// Pools two lists entry by entry. The longer one's extra entries are kept.
fn pool_each<T: Default>(own: &mut Vec<T>, other: &[T], pool: impl Fn(&mut T, &T)) {
    own.resize_with(own.len().max(other.len()), T::default);
    own.iter_mut().zip(other).for_each(|(own, other)| pool(own, other));
}

impl Measured {
    /// Pools in one more replica. Warm-up figures give way to measured ones.
    pub fn pool(&mut self, run: &Self) {
        self.finished = run.finished && (self.finished || self.progress == 0);
        self.progress += run.progress;
        self.fill = self.fill.or(run.fill);
        self.overload = match (self.overload, run.overload) {
            (Some(own), Some(other)) => {
                Some(Overload { unfinished: own.unfinished + other.unfinished, time: own.time.min(other.time) })
            }
            (own, other) => own.or(other),
        };
        pool_each(&mut self.windows, &run.windows, |own, other| {
            own.time.pool(&other.time);
            own.load.pool(&other.load);
            own.means.pool(&other.means);
        });
        if run.warm && !self.warm {
            (self.warm, self.totals) = (true, Totals::default());
        }
        if run.warm == self.warm {
            self.totals.means.pool(&run.totals.means);
            self.totals.delays.pool(&run.totals.delays);
            self.totals.chances.pool(&run.totals.chances);
            pool_each(&mut self.totals.ranks, &run.totals.ranks, Ratio::pool);
            pool_each(&mut self.totals.presence, &run.totals.presence, Ratio::pool);
            pool_each(&mut self.totals.classes, &run.totals.classes, Ratio::pool);
            self.totals.eviction_time.pool(&run.totals.eviction_time);
            self.totals.traffic.pool(&run.totals.traffic);
        }
    }
}

impl Means {
    fn pool(&mut self, run: &Self) {
        self.hit.pool(&run.hit);
        self.hops.pool(&run.hops);
        self.delay.pool(&run.delay);
        self.merged += run.merged;
        self.delay_squared += run.delay_squared;
    }

    /// The standard deviation of one request's delay.
    pub fn delay_sd(&self) -> Option<f64> {
        let mean = self.delay.value()?;
        let variance = self.delay_squared / self.delay.bottom() - mean * mean;
        // What is left after cancellation at this level is rounding error.
        Some(if variance > 1e-10 * mean * mean { variance.sqrt() } else { 0.0 })
    }
}

impl Traffic {
    fn pool(&mut self, run: &Self) {
        self.elapsed += run.elapsed;
        pool_each(&mut self.places, &run.places, Visits::add);
        pool_each(&mut self.lanes, &run.lanes, |own, other| {
            *own = Use { transfers: own.transfers + other.transfers, busy: own.busy + other.busy };
        });
        self.busiest = [0, 1].map(|i| self.busiest[i] + run.busiest[i]);
    }

    /// The share of time for which something was busy.
    pub fn load(&self, busy: f64) -> f64 {
        if self.elapsed > 0.0 { busy / self.elapsed } else { 0.0 }
    }

    /// The load of the busiest origin link, and of the busiest link of all. Origin lanes come last.
    pub fn peak_loads(&self, origins: usize) -> [f64; 2] {
        let peak = |lanes: &[Use]| lanes.iter().map(|lane| lane.busy).fold(0.0, f64::max);
        let first_origin = self.lanes.len().saturating_sub(origins);
        let busiest =
            if self.lanes.is_empty() { self.busiest } else { [peak(&self.lanes[first_origin..]), peak(&self.lanes)] };
        busiest.map(|busy| self.load(busy))
    }
}

impl Use {
    /// The share of `requests` that crossed the lane.
    pub fn carried(&self, requests: f64) -> f64 {
        self.transfers as f64 / requests.max(1.0)
    }
}

impl Visits {
    pub fn add(&mut self, other: &Self) {
        self.requests += other.requests;
        self.hits += other.hits;
    }

    pub fn hit_ratio(&self) -> Option<f64> {
        (self.requests > 0).then(|| self.hits as f64 / self.requests as f64)
    }
}
