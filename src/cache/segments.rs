//! LRU queues in tiers: a hit moves a slot one tier up, and a tier that overflows passes its oldest down.

use super::queue::{Links, Queue};
use super::{Slot, put};

pub struct Segments {
    links: Links,
    /// From the lowest tier up, each with the most that it holds.
    tiers: Vec<(Queue, u32)>,
    tier_of: Vec<u8>,
}

impl Segments {
    /// The lowest tier has what the `upper` ones leave of `capacity`.
    pub fn new(capacity: u32, upper: &[u32]) -> Self {
        let sizes =
            [capacity - upper.iter().sum::<u32>()].into_iter().chain(upper.iter().copied().filter(|&size| size > 0));
        Self {
            links: Links::default(),
            tiers: sizes.map(|size| (Queue::default(), size)).collect(),
            tier_of: Vec::new(),
        }
    }

    fn enter(&mut self, tier: usize, slot: Slot) {
        put(&mut self.tier_of, slot, tier as u8);
        self.tiers[tier].0.push(&mut self.links, slot);
    }

    /// Adds a slot to the lowest tier that has room.
    pub fn insert(&mut self, slot: Slot) {
        self.enter(self.tiers.iter().position(|(queue, size)| queue.len() < *size).unwrap_or(0), slot);
    }

    pub fn remove(&mut self, slot: Slot) {
        self.tiers[usize::from(self.tier_of[slot as usize])].0.remove(&mut self.links, slot);
    }

    pub fn promote(&mut self, slot: Slot) {
        let tier = (usize::from(self.tier_of[slot as usize]) + 1).min(self.tiers.len() - 1);
        self.remove(slot);
        self.enter(tier, slot);
        let (queue, size) = self.tiers[tier];
        if queue.len() > size {
            self.remove(queue.oldest());
            self.enter(tier - 1, queue.oldest());
        }
    }

    /// The oldest slot of the lowest tier in use.
    pub fn victim(&self) -> Option<Slot> {
        self.tiers.iter().find(|(queue, _)| queue.len() > 0).map(|(queue, _)| queue.oldest())
    }

    /// The victim first.
    pub fn slots(&self) -> Vec<Slot> {
        self.tiers.iter().flat_map(|(queue, _)| queue.slots(&self.links)).collect()
    }
}
