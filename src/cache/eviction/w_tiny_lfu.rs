//! W-TinyLFU. Newcomers enter a small LRU window. One that falls out of it displaces the main cache's victim only if a
//! sketch of recent frequencies says that it is requested more. The main cache is an SLRU, four fifths protected.
//! Einziger, Friedman and Manes, "TinyLFU: a highly efficient cache admission policy" (2017), sections 3 and 4.

use super::Evict;
use crate::cache::queue::{Links, Queue};
use crate::cache::segments::Segments;
use crate::cache::{Setup, Slot, put};
use crate::scenario::streams::{Stream, mix, scale};

/// Counts are halved after this many requests for each slot, as in libCacheSim.
const SAMPLE: u64 = 32;
const ROWS: u64 = 4;
const COUNTERS_PER_SLOT: u32 = 16;
const MOST_COUNT: u8 = 15;

/// A count-min sketch with minimal increment.
#[derive(Default)]
struct Sketch {
    counters: Vec<u8>,
    added: u64,
}

impl Sketch {
    fn places(&self, object: u32) -> [usize; ROWS as usize] {
        std::array::from_fn(|row| {
            scale(mix(u64::from(object) * ROWS + row as u64 + 1), self.counters.len() as u32).0 as usize
        })
    }

    fn estimate(&self, object: u32) -> u8 {
        self.places(object).into_iter().map(|place| self.counters[place]).min().unwrap_or(0)
    }

    fn add(&mut self, object: u32, sample: u64) {
        if self.counters.is_empty() {
            return;
        }
        let count = (self.estimate(object) + 1).min(MOST_COUNT);
        self.places(object).into_iter().for_each(|place| self.counters[place] = self.counters[place].max(count));
        self.added += 1;
        if self.added >= sample {
            self.counters.iter_mut().for_each(|counter| *counter /= 2);
            self.added = 0;
        }
    }
}

pub struct WTinyLfu {
    capacity: u32,
    window_size: u32,
    links: Links,
    window: Queue,
    main: Box<Segments>,
    /// Each slot's object, and whether it is in the window.
    slots: Vec<(u32, bool)>,
    sketch: Box<Sketch>,
}

impl WTinyLfu {
    pub fn new(setup: Setup, window: f64) -> Self {
        let window_size = setup.part(window).max(1);
        let main = setup.capacity.saturating_sub(window_size);
        Self {
            capacity: setup.capacity,
            window_size,
            links: Links::default(),
            window: Queue::default(),
            main: Box::new(Segments::new(main, &[main - main.div_ceil(5)])),
            slots: Vec::new(),
            sketch: Box::default(),
        }
    }

    fn count(&mut self, object: u32) {
        self.sketch.add(object, SAMPLE * u64::from(self.capacity));
    }

    fn enter_main(&mut self, slot: Slot) {
        self.slots[slot as usize].1 = false;
        self.main.insert(slot);
    }

    /// The main cache's victim, if the window's is requested more.
    fn displaced(&self) -> Option<Slot> {
        let estimate = |slot: Slot| self.sketch.estimate(self.slots[slot as usize].0);
        self.main
            .victim()
            .filter(|&rival| !self.sketch.counters.is_empty() && estimate(self.window.oldest()) > estimate(rival))
    }
}

impl Evict for WTinyLfu {
    fn on_hit(&mut self, slot: Slot, _: f64) {
        let (object, in_window) = self.slots[slot as usize];
        self.count(object);
        if in_window { self.window.renew(&mut self.links, slot) } else { self.main.promote(slot) }
    }

    fn on_miss(&mut self, object: u32, _: f64) {
        self.count(object);
    }

    fn evict(&mut self, _: &[u32], _: u32, _: &mut Stream) -> Slot {
        let (displaced, candidate) = (self.displaced(), self.window.pop(&mut self.links));
        let Some(victim) = displaced else { return candidate };
        self.main.remove(victim);
        self.enter_main(candidate);
        victim
    }

    fn on_insert(&mut self, slot: Slot, object: u32) {
        put(&mut self.slots, slot, (object, true));
        self.window.push(&mut self.links, slot);
        if self.window.len() > self.window_size {
            let oldest = self.window.pop(&mut self.links);
            self.enter_main(oldest);
        }
        // The sketch waits until the cache is half full, so that one that never fills costs no memory.
        if self.sketch.counters.is_empty() && slot >= self.capacity / 2 {
            self.sketch.counters = vec![0; self.capacity.saturating_mul(COUNTERS_PER_SLOT) as usize];
        }
    }

    fn order(&self) -> Vec<Slot> {
        let (window, main) = (self.window.slots(&self.links), self.main.slots());
        if self.displaced().is_some() { [main, window] } else { [window, main] }.concat()
    }

    fn explain_order(&self) -> &'static str {
        "by queue, most recently used first"
    }

    fn explain(&self) -> String {
        match self.displaced() {
            Some(_) => "the object leaving the window is requested more often",
            None => "it left the window, and is requested no more often than the main cache's victim",
        }
        .into()
    }
}
