//! 2Q. Newcomers wait in a FIFO queue, where hits do not count, and leave it as ghosts. Only a ghost that returns joins
//! the main LRU queue. Johnson and Shasha, "2Q: a low overhead high performance buffer management replacement algorithm"
//! (1994), the full version.

use super::Evict;
use crate::cache::ghosts::Ghosts;
use crate::cache::queue::{Links, Queue};
use crate::cache::{Setup, Slot, put};
use crate::scenario::streams::Stream;

pub struct TwoQ {
    /// The paper's Kin and Kout.
    entry_size: u32,
    ghost_size: u32,
    links: Links,
    entry: Queue,
    main: Queue,
    ghosts: Box<Ghosts>,
    is_main: Vec<bool>,
    /// Whether the object being admitted was a ghost.
    returning: bool,
}

impl TwoQ {
    pub fn new(setup: Setup, small: f64, ghosts: f64) -> Self {
        Self {
            entry_size: setup.part(small),
            ghost_size: setup.part(ghosts),
            links: Links::default(),
            entry: Queue::default(),
            main: Queue::default(),
            ghosts: Box::new(Ghosts::new(setup)),
            is_main: Vec::new(),
            returning: false,
        }
    }

    fn entry_gives(&self) -> bool {
        self.entry.len() > self.entry_size || self.main.len() == 0
    }
}

impl Evict for TwoQ {
    fn on_hit(&mut self, slot: Slot, _: f64) {
        if self.is_main[slot as usize] {
            self.main.renew(&mut self.links, slot);
        }
    }

    fn evict(&mut self, objects: &[u32], newcomer: u32, _: &mut Stream) -> Slot {
        self.returning = self.ghosts.take(newcomer);
        if !self.entry_gives() {
            return self.main.pop(&mut self.links);
        }
        let slot = self.entry.pop(&mut self.links);
        self.ghosts.push_within(objects[slot as usize], self.ghost_size);
        slot
    }

    fn on_insert(&mut self, slot: Slot, _: u32) {
        put(&mut self.is_main, slot, self.returning);
        if self.returning { &mut self.main } else { &mut self.entry }.push(&mut self.links, slot);
    }

    fn order(&self) -> Vec<Slot> {
        let queues = if self.entry_gives() { [self.entry, self.main] } else { [self.main, self.entry] };
        queues.iter().flat_map(|queue| queue.slots(&self.links)).collect()
    }

    fn explain_order(&self) -> &'static str {
        "by queue, newest first"
    }

    fn explain(&self) -> String {
        if self.entry_gives() {
            "it was the oldest of the newcomers"
        } else {
            "it was the least recently used in the main queue"
        }
        .into()
    }
}
