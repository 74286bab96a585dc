//! S3-FIFO. Newcomers pass through a small queue, which most leave unhit, as ghosts. Those hit enough, and ghosts that
//! return, join the main queue, where each of up to three hits buys another round. Yang, Zhang, Qiu, Yue and Rashmi,
//! "FIFO queues are all you need for cache eviction" (2023), algorithm 1.
//!
//! As in libCacheSim, a cache that is still filling puts in the main queue what the small one has no room for.

use super::Evict;
use crate::cache::ghosts::Ghosts;
use crate::cache::queue::{Links, Queue};
use crate::cache::{Setup, Slot, put};
use crate::maths::order::Arrange;
use crate::scenario::streams::Stream;

const MOST_HITS: u8 = 3;

pub struct S3Fifo {
    small_size: u32,
    ghost_size: u32,
    threshold: u8,
    links: Links,
    small: Queue,
    main: Queue,
    ghosts: Box<Ghosts>,
    hits: Vec<u8>,
    /// Whether the object being admitted was a ghost. `None` until the cache is full.
    returning: Option<bool>,
}

impl S3Fifo {
    pub fn new(setup: Setup, small: f64, ghosts: f64, threshold: f64) -> Self {
        Self {
            small_size: setup.part(small).max(1),
            ghost_size: setup.part(ghosts),
            threshold: threshold as u8,
            links: Links::default(),
            small: Queue::default(),
            main: Queue::default(),
            ghosts: Box::new(Ghosts::new(setup)),
            hits: Vec::new(),
            returning: None,
        }
    }

    fn evict_small(&mut self, objects: &[u32]) -> Option<Slot> {
        while self.small.len() > 0 {
            let slot = self.small.pop(&mut self.links);
            if std::mem::take(&mut self.hits[slot as usize]) < self.threshold {
                self.ghosts.push_within(objects[slot as usize], self.ghost_size);
                return Some(slot);
            }
            self.main.push(&mut self.links, slot);
        }
        None
    }

    fn evict_main(&mut self) -> Slot {
        while self.hits[self.main.oldest() as usize] > 0 {
            self.hits[self.main.rotate(&self.links) as usize] -= 1;
        }
        self.main.pop(&mut self.links)
    }
}

impl Evict for S3Fifo {
    #[inline]
    fn on_hit(&mut self, slot: Slot, _: f64) {
        self.hits[slot as usize] = (self.hits[slot as usize] + 1).min(MOST_HITS);
    }

    fn evict(&mut self, objects: &[u32], newcomer: u32, _: &mut Stream) -> Slot {
        self.returning = Some(self.ghosts.take(newcomer));
        let victim = if self.small.len() >= self.small_size { self.evict_small(objects) } else { None };
        victim.unwrap_or_else(|| self.evict_main())
    }

    fn on_insert(&mut self, slot: Slot, _: u32) {
        put(&mut self.hits, slot, 0);
        let is_main = self.returning.unwrap_or(self.small.len() >= self.small_size);
        if is_main { &mut self.main } else { &mut self.small }.push(&mut self.links, slot);
    }

    fn order(&self) -> Vec<Slot> {
        let (small, mut main) = (self.small.slots(&self.links), self.main.slots(&self.links));
        main.arrange_by(|&slot| self.hits[slot as usize]);
        let leaves = |slot: &Slot| self.small.len() >= self.small_size && self.hits[*slot as usize] < self.threshold;
        let (leaving, staying): (Vec<Slot>, Vec<Slot>) = small.into_iter().partition(leaves);
        [leaving, main, staying].concat()
    }

    fn explain_order(&self) -> &'static str {
        "those with hits to their credit first"
    }

    fn explain(&self) -> String {
        "it reached the end of its queue with too few hits".into()
    }
}
