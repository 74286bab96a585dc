//! Adaptive replacement. Objects seen once and objects seen again each have an LRU queue, and each queue has ghosts of
//! those that it lost. A ghost's return shows that its queue was too short, and moves the target between the two.
//! Megiddo and Modha, "ARC: a self-tuning, low overhead replacement cache" (2003), figure 4.
//!
//! The target moves when an object is admitted, not when it misses, since in a network a miss need not be admitted.

use super::Evict;
use crate::cache::ghosts::Ghosts;
use crate::cache::queue::{Links, Queue};
use crate::cache::{Setup, Slot, put};
use crate::scenario::streams::Stream;

/// The paper's T1 and B1, and its T2 and B2.
const ONCE: usize = 0;
const AGAIN: usize = 1;

pub struct Arc {
    capacity: u32,
    /// The paper's p: how many slots the objects seen once should have.
    target: f64,
    links: Links,
    queues: [Queue; 2],
    ghosts: Box<[Ghosts; 2]>,
    seen_again: Vec<bool>,
    /// Whether the object being admitted was a ghost.
    returning: bool,
}

impl Arc {
    pub fn new(setup: Setup) -> Self {
        Self {
            capacity: setup.capacity,
            target: 0.0,
            links: Links::default(),
            queues: Default::default(),
            ghosts: Box::new([Ghosts::new(setup), Ghosts::new(setup)]),
            seen_again: Vec::new(),
            returning: false,
        }
    }

    /// The queue that gives up a slot. `tie` is whether that is the first when it is exactly at its target.
    #[inline(always)]
    fn giver(&self, tie: bool) -> usize {
        let once = f64::from(self.queues[ONCE].len());
        let over = once > 0.0 && (once > self.target || (tie && once == self.target));
        usize::from(!over && self.queues[AGAIN].len() > 0)
    }
}

impl Evict for Arc {
    #[inline(always)]
    fn on_hit(&mut self, slot: Slot, _: f64) {
        let was_again = std::mem::replace(&mut self.seen_again[slot as usize], true);
        self.queues[usize::from(was_again)].remove(&mut self.links, slot);
        self.queues[AGAIN].push(&mut self.links, slot);
    }

    #[inline(always)]
    fn evict(&mut self, objects: &[u32], newcomer: u32, _: &mut Stream) -> Slot {
        let [once, again] = self.ghosts.each_ref().map(Ghosts::len);
        let step = |own: u32, other: u32| (f64::from(other) / f64::from(own)).max(1.0);
        let ghost_of = [ONCE, AGAIN].into_iter().find(|&queue| self.ghosts[queue].take(newcomer));
        self.returning = ghost_of.is_some();
        match ghost_of {
            Some(ONCE) => self.target = (self.target + step(once, again)).min(self.capacity.into()),
            Some(_) => self.target = (self.target - step(again, once)).max(0.0),
            None if self.queues[ONCE].len() == self.capacity => return self.queues[ONCE].pop(&mut self.links),
            None if self.queues[ONCE].len() + once >= self.capacity => self.ghosts[ONCE].drop_oldest(),
            None if once + again >= self.capacity => self.ghosts[AGAIN].drop_oldest(),
            None => {}
        }
        let giver = self.giver(ghost_of == Some(AGAIN));
        let slot = self.queues[giver].pop(&mut self.links);
        self.ghosts[giver].push(objects[slot as usize]);
        slot
    }

    #[inline(always)]
    fn on_insert(&mut self, slot: Slot, _: u32) {
        put(&mut self.seen_again, slot, self.returning);
        self.queues[usize::from(self.returning)].push(&mut self.links, slot);
    }

    fn order(&self) -> Vec<Slot> {
        let giver = self.giver(false);
        [giver, 1 - giver].into_iter().flat_map(|queue| self.queues[queue].slots(&self.links)).collect()
    }

    fn explain_order(&self) -> &'static str {
        "by queue, most recently used first"
    }

    fn explain(&self) -> String {
        "it was the least recently used in the queue that was over its target".into()
    }
}
