//! SIEVE. As in CLOCK, a hit marks its object and a hand evicts the first that is unmarked. But newcomers join the new
//! end of the queue, not the place behind the hand, so those that are never hit leave soon. Zhang, Yang, Yue, Vigfusson
//! and Rashmi, "SIEVE is simpler than LRU" (2024), algorithm 1.

use super::Evict;
use crate::cache::queue::{Links, Queue};
use crate::cache::{Setup, Slot, put};
use crate::maths::order::Arrange;
use crate::scenario::streams::Stream;

#[derive(Default)]
pub struct Sieve {
    links: Links,
    queue: Queue,
    marked: Vec<bool>,
    hand: Slot,
}

impl Sieve {
    pub fn new(_: Setup) -> Self {
        Self::default()
    }
}

impl Evict for Sieve {
    #[inline(always)]
    fn on_hit(&mut self, slot: Slot, _: f64) {
        self.marked[slot as usize] = true;
    }

    #[inline(always)]
    fn evict(&mut self, _: &[u32], _: u32, _: &mut Stream) -> Slot {
        loop {
            let slot = self.hand;
            self.hand = self.links.newer(slot);
            if !std::mem::take(&mut self.marked[slot as usize]) {
                self.queue.remove(&mut self.links, slot);
                return slot;
            }
        }
    }

    #[inline(always)]
    fn on_insert(&mut self, slot: Slot, _: u32) {
        put(&mut self.marked, slot, false);
        self.queue.push(&mut self.links, slot);
    }

    fn order(&self) -> Vec<Slot> {
        let mut slots = self.queue.slots(&self.links);
        let hand = slots.iter().position(|&slot| slot == self.hand).unwrap_or(0);
        slots.rotate_left(hand);
        slots.arrange_by(|&slot| self.marked[slot as usize]);
        slots
    }

    fn explain_order(&self) -> &'static str {
        "those hit since the hand passed first"
    }

    fn explain(&self) -> String {
        "the hand reached it, and it had no new hit".into()
    }
}
