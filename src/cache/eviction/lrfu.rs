//! Least recently/frequently used. Each request adds 1 to its object's score, scores fade as
//! e^(−γx) over x ticks, and the lowest is evicted. γ = 0 is LFU; from γ = ln 2 one request outweighs
//! all earlier ones, which is LRU. Li, Simon and Gravey, "Caching policies for in-network caching", equation 1.
//!
//! All scores fade alike, so ln(score) + γ × (tick of the last request) orders them for ever, and
//! nothing is rescanned. That key resolves single ticks until there have been about 10¹⁵.

use super::Evict;
use crate::cache::heap::Heap;
use crate::cache::index::History;
use crate::cache::{Setup, Slot, put};
use crate::scenario::numerals;
use crate::scenario::policies::Word;
use crate::scenario::streams::Stream;

#[derive(Clone, Copy, Default)]
struct Score {
    value: f64,
    tick: f64,
}

pub struct Lrfu {
    gamma: f64,
    counts_seconds: bool,
    tick: f64,
    /// Breaks ties against the object touched longest ago.
    touches: u64,
    scores: Vec<Score>,
    cached: Heap<(f64, u64)>,
    /// The scores of objects that are not cached.
    history: Option<History<Score>>,
}

impl Score {
    fn at(self, tick: f64, gamma: f64) -> f64 {
        if self.value == 0.0 { 0.0 } else { self.value * libm::exp(-gamma * (tick - self.tick)) }
    }

    fn requested(self, tick: f64, gamma: f64) -> Self {
        Self { value: 1.0 + self.at(tick, gamma), tick }
    }
}

impl Lrfu {
    pub fn new(setup: Setup, gamma: f64, history: bool, clock: Word) -> Self {
        let history = history.then(|| History::new(setup.dense_objects));
        Self {
            gamma,
            counts_seconds: clock == "seconds",
            tick: 0.0,
            touches: 0,
            scores: Vec::new(),
            cached: Heap::new(),
            history,
        }
    }

    fn wind(&mut self, now: f64) {
        self.tick = if self.counts_seconds { now } else { self.tick + 1.0 };
    }

    fn place(&mut self, slot: Slot, score: Score) {
        put(&mut self.scores, slot, score);
        self.touches += 1;
        self.cached.set(slot, (libm::log(score.value) + self.gamma * score.tick, self.touches));
    }
}

impl Evict for Lrfu {
    const REMEMBERS_ALL: bool = true;

    #[inline(never)]
    fn on_hit(&mut self, slot: Slot, now: f64) {
        self.wind(now);
        self.place(slot, self.scores[slot as usize].requested(self.tick, self.gamma));
    }

    #[inline(never)]
    fn on_miss(&mut self, object: u32, now: f64) {
        self.wind(now);
        if let Some(history) = &mut self.history {
            let score = history.entry(object);
            *score = score.requested(self.tick, self.gamma);
        }
    }

    #[inline(never)]
    fn evict(&mut self, objects: &[u32], _: u32, _: &mut Stream) -> Slot {
        let (_, slot) = self.cached.lowest().unwrap_or_default();
        if let Some(history) = &mut self.history {
            *history.entry(objects[slot as usize]) = self.scores[slot as usize];
        }
        slot
    }

    #[inline(never)]
    fn on_insert(&mut self, slot: Slot, object: u32) {
        let known = self.history.as_mut().map(|history| *history.entry(object)).filter(|score| score.value > 0.0);
        self.place(slot, known.unwrap_or(Score { value: 1.0, tick: self.tick }));
    }

    fn forget(&mut self, is_live: &dyn Fn(u32) -> bool) {
        self.history.iter_mut().for_each(|history| history.retain(is_live));
    }

    fn order(&self) -> Vec<Slot> {
        self.cached.slots()
    }

    fn explain_order(&self) -> &'static str {
        "highest score first"
    }

    fn explain(&self) -> String {
        let lowest = self.cached.lowest().map_or(0.0, |(_, slot)| self.scores[slot as usize].at(self.tick, self.gamma));
        format!("its score had faded to {}, the lowest", numerals::compact(lowest))
    }
}
