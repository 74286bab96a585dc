//! Every router's cache in one run, with the counts and random streams that they share.

use super::journey::Decision;
use super::measured::Visits;
use crate::cache::Cache;
use crate::cache::admission::Arrival;
use crate::scenario::streams::{Purpose, Stream};

pub struct Routers {
    pub caches: Vec<Cache>,
    pub visits: Vec<Visits>,
    admission: Stream,
    eviction: Stream,
}

impl Routers {
    pub fn new(caches: Vec<Cache>, seed: u64, replica: u32) -> Self {
        Self {
            visits: vec![Visits::default(); caches.len()],
            caches,
            admission: Stream::new(seed, replica, Purpose::Admission),
            eviction: Stream::new(seed, replica, Purpose::Eviction),
        }
    }

    /// Whether `router` has the object.
    #[inline]
    pub fn request(&mut self, router: u32, object: u32) -> bool {
        let hit = self.caches[router as usize].request(object);
        self.visits[router as usize].add(&Visits { requests: 1, hits: hit.into() });
        hit
    }

    pub fn has_cache(&self, router: u32) -> bool {
        self.caches[router as usize].capacity() > 0
    }

    /// Lets a router that has a cache decide on a fetched object. When `TOLD` it says what it did,
    /// naming the victim by its object number; otherwise that costs nothing.
    #[inline]
    pub fn offer<const TOLD: bool>(&mut self, router: u32, object: u32, arrival: &Arrival) -> Option<Decision> {
        let cache = &mut self.caches[router as usize];
        let chance = cache.chance(arrival);
        let words = TOLD.then(|| (cache.explain_chance(arrival), cache.explain_eviction()));
        let kept = self.admission.chance(chance);
        let victim = if kept { cache.insert(object, &mut self.eviction) } else { None };
        words.map(|(why_chance, why)| Decision {
            router,
            chance,
            why_chance,
            kept,
            evicted: victim.map(|victim| (victim, why)),
        })
    }
}
