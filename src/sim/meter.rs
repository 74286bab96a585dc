//! Turns a stream of finished requests into measurements.
//!
//! Sums are closed at fixed request numbers, never where a slice happens to end, so the figures do
//! not depend on how a run is cut up.

use super::measured::{Means, Measured, Totals, Traffic, Visits, Window};
use crate::maths::histogram::Counter;
use crate::maths::ratio::Ratio;
use crate::scenario::plan::Plan;
use crate::workload::ranks;

/// The batches of a measurement, and of a window, from which one run's intervals come.
const BATCHES: u64 = 20;
const WINDOW_BATCHES: u64 = 5;
const SHORTEST_WINDOW: u64 = 25;

/// How one request ended. The counts are of its chunks; in the instant engine an object is one chunk.
#[derive(Clone, Copy, Default)]
pub struct Outcome {
    pub rank: u32,
    pub class: u8,
    pub asked: u64,
    pub hits: u64,
    pub merged: u64,
    pub hops: u64,
    pub delay: f64,
}

/// What ended with the requests just counted.
#[derive(Default)]
pub struct Cut {
    pub warmed: bool,
    pub window: bool,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    requests: u64,
    sum: Outcome,
    delay_squared: f64,
}

impl Tally {
    #[inline]
    fn add(&mut self, other: &Self) {
        self.requests += other.requests;
        self.sum.asked += other.sum.asked;
        self.sum.hits += other.sum.hits;
        self.sum.merged += other.sum.merged;
        self.sum.hops += other.sum.hops;
        self.sum.delay += other.sum.delay;
        self.delay_squared += other.delay_squared;
    }

    /// Makes this tally one sample of `means`, and empties it.
    fn close(&mut self, means: &mut Means) {
        let Self { requests, sum, delay_squared } = std::mem::take(self);
        means.hit.add(sum.hits as f64, sum.asked as f64);
        means.hops.add(sum.hops as f64, sum.asked as f64);
        means.delay.add(sum.delay, requests as f64);
        means.merged += sum.merged as f64;
        means.delay_squared += delay_squared;
    }
}

/// Cuts `start..end` into nearly equal parts.
#[derive(Clone, Copy)]
struct Parts {
    start: u64,
    end: u64,
    count: u64,
}

impl Parts {
    /// The first cut after `position`.
    fn next(&self, position: u64) -> u64 {
        let cuts = (0..=self.count).map(|i| self.start + (self.end - self.start) * i / self.count);
        cuts.into_iter().find(|&cut| cut > position).unwrap_or(u64::MAX)
    }
}

#[derive(Clone)]
pub struct Meter {
    /// Requests finished so far, and the simulated time of the last cut.
    position: u64,
    time: f64,
    measurement: Parts,
    window: Parts,
    next_cuts: [u64; 2],
    /// Since the last cut of either kind, in the open batch of the window, and in that of the measurement.
    fresh: Tally,
    open: [Tally; 2],
    open_ranks: [Visits; ranks::GROUPS],
    /// Empty unless the demand has classes.
    open_classes: Vec<Visits>,
    classes: Vec<Ratio>,
    windows: Vec<Window>,
    loads: Vec<Ratio>,
    means: Means,
    ranks: Vec<Ratio>,
    delays: Counter,
}

impl Meter {
    pub fn new(plan: &Plan) -> Self {
        // A trace's batches differ because it changes, not by chance, so they give no interval.
        let [count, window_batches] = if plan.workload.trace().is_some() { [1; 2] } else { [BATCHES, WINDOW_BATCHES] };
        let measurement = Parts { start: plan.warmup, end: plan.requests(), count };
        let window = Self::window_from(0, measurement.end, window_batches);
        Self {
            position: 0,
            time: 0.0,
            measurement,
            window,
            next_cuts: [window.next(0), measurement.next(0)],
            fresh: Tally::default(),
            open: Default::default(),
            open_ranks: [Visits::default(); ranks::GROUPS],
            open_classes: vec![Visits::default(); plan.workload.shot_noise().map_or(0, |demand| demand.classes.len())],
            classes: Vec::new(),
            windows: vec![Window::default()],
            loads: Vec::new(),
            means: Means::default(),
            ranks: Vec::new(),
            delays: Counter::new(),
        }
    }

    /// Windows grow by a sixth, which suits a log axis, up to a hundredth of the run, which suits a linear one.
    fn window_from(start: u64, total: u64, count: u64) -> Parts {
        let width = (start / 6).min(total / 100).max(SHORTEST_WINDOW);
        // A stub at the end would be a noisy last point, so it joins the window before it.
        let end = if start + width + width / 2 > total { total } else { start + width };
        Parts { start, end, count }
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    pub fn is_finished(&self) -> bool {
        self.position >= self.measurement.end
    }

    /// How many more requests may finish before `advance` must be called.
    pub fn room(&self) -> u64 {
        self.next_cuts[0].min(self.next_cuts[1]) - self.position
    }

    #[inline]
    pub fn record(&mut self, outcomes: impl IntoIterator<Item = Outcome>) {
        // A copy can stay in registers.
        let mut fresh = self.fresh;
        for outcome in outcomes {
            let visits = Visits { requests: outcome.asked, hits: outcome.hits };
            fresh.add(&Tally { requests: 1, sum: outcome, delay_squared: outcome.delay * outcome.delay });
            self.open_ranks[ranks::group(outcome.rank)].add(&visits);
            if let Some(class) = self.open_classes.get_mut(usize::from(outcome.class)) {
                class.add(&visits);
            }
            self.delays.add(outcome.delay, 1);
        }
        self.fresh = fresh;
    }

    /// Records so many requests with each outcome, and how they divide among rank groups and classes.
    pub fn record_many(&mut self, outcomes: &[(Outcome, u64)], groups: &[Visits], classes: &[Visits]) {
        for &(one, count) in outcomes.iter().filter(|(_, count)| *count > 0) {
            let sum = Outcome {
                asked: one.asked * count,
                hits: one.hits * count,
                hops: one.hops * count,
                delay: one.delay * count as f64,
                ..one
            };
            self.fresh.add(&Tally { requests: count, sum, delay_squared: sum.delay * one.delay });
            self.delays.add(one.delay, count);
        }
        self.open_ranks
            .iter_mut()
            .zip(groups)
            .chain(self.open_classes.iter_mut().zip(classes))
            .for_each(|(open, visits)| open.add(visits));
    }

    /// Counts requests that will never finish in the totals, and in no window.
    pub fn record_unfinished(&mut self, outcomes: impl Iterator<Item = Outcome>, now: f64) {
        self.close([true, false], now);
        self.record(outcomes);
        self.open[1].add(&std::mem::take(&mut self.fresh));
    }

    /// The end of the window that starts at a request.
    pub fn window_end(&self, start: u64) -> u64 {
        Self::window_from(start, self.measurement.end, 1).end
    }

    /// Notes the next window's highest load, which may be known before its requests have finished.
    pub fn note_load(&mut self, busy: f64, elapsed: f64) {
        self.loads.push(Ratio::default());
        self.loads.last_mut().into_iter().for_each(|load| load.add(busy, elapsed));
    }

    /// Moves on by `count` requests, recorded or not.
    #[inline]
    pub fn advance(&mut self, count: u64, now: f64) -> Cut {
        self.position += count;
        if self.room() > 0 { Cut::default() } else { self.cut(now) }
    }

    fn cut(&mut self, now: f64) -> Cut {
        let window = self.position == self.window.end;
        let due = self.next_cuts.map(|cut| cut == self.position);
        self.close(due, now);
        if window && !self.is_finished() {
            self.window = Self::window_from(self.position, self.measurement.end, self.window.count);
            self.windows.push(Window::default());
        }
        self.next_cuts = [self.window.next(self.position), self.measurement.next(self.position)];
        let warmed = self.position == self.measurement.start;
        if warmed {
            (self.means, self.ranks, self.classes, self.delays) =
                (Means::default(), Vec::new(), Vec::new(), Counter::new());
        }
        Cut { warmed, window }
    }

    fn close(&mut self, [window_batch, batch]: [bool; 2], now: f64) {
        let fresh = std::mem::take(&mut self.fresh);
        self.open.iter_mut().for_each(|open| open.add(&fresh));
        if let Some(window) = self.windows.last_mut() {
            window.time.add((self.time + now) / 2.0 * fresh.requests as f64, fresh.requests as f64);
            if window_batch {
                self.open[0].close(&mut window.means);
            }
        }
        self.time = now;
        if batch {
            self.open[1].close(&mut self.means);
            let used = self.open_ranks.iter().rposition(|group| group.requests > 0).map_or(0, |last| last + 1);
            self.ranks.resize(self.ranks.len().max(used), Ratio::default());
            self.classes.resize(self.open_classes.len(), Ratio::default());
            for (ratio, group) in self
                .ranks
                .iter_mut()
                .zip(&mut self.open_ranks)
                .chain(self.classes.iter_mut().zip(&mut self.open_classes))
            {
                let Visits { requests, hits } = std::mem::take(group);
                ratio.add(hits as f64, requests as f64);
            }
        }
    }

    /// The measurements as if the run ended now.
    pub fn read(&self, now: f64, traffic: Traffic) -> Measured {
        let mut meter = self.clone();
        meter.close([true, true], now);
        meter.windows.iter_mut().zip(&self.loads).for_each(|(window, load)| window.load = *load);
        Measured {
            progress: self.position,
            finished: self.is_finished(),
            windows: meter.windows,
            warm: self.position > self.measurement.start,
            totals: Totals {
                means: meter.means,
                delays: meter.delays.histogram(),
                ranks: meter.ranks,
                classes: meter.classes,
                traffic,
                ..Totals::default()
            },
            ..Measured::default()
        }
    }
}
