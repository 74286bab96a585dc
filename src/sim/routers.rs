//! Every router's cache in one run, with the counts and random streams that they share.

use super::journey::Decision;
use super::measured::Visits;
use super::world::World;
use crate::cache::Cache;
use crate::cache::admission::Arrival;
use crate::maths::histogram::{Counter, Histogram};
use crate::scenario::streams::{Purpose, Stream};

pub struct Routers {
    pub caches: Vec<Cache>,
    pub visits: Vec<Visits>,
    /// The chances with which copies were kept, where a policy varies them.
    chances: Option<Counter>,
    admission: Stream,
    eviction: Stream,
}

impl Routers {
    pub fn new(world: &World, strategy: usize, replica: u32) -> Self {
        let plan = &world.deployment.plan;
        Self {
            caches: world.caches(strategy),
            visits: vec![Visits::default(); plan.topology.routers as usize],
            chances: plan.policies().any(|policy| policy.admission.is_latency_aware()).then(Counter::new),
            admission: Stream::new(plan.seed, replica, Purpose::Admission),
            eviction: Stream::new(plan.seed, replica, Purpose::Eviction),
        }
    }

    /// Whether `router` has the item: a chunk in the packet engine, or else an object.
    #[inline]
    pub fn request(&mut self, router: u32, item: u32, now: f64) -> bool {
        let hit = self.caches[router as usize].request(item, now, &mut self.admission);
        self.visits[router as usize].add(&Visits { requests: 1, hits: hit.into() });
        hit
    }

    pub fn has_cache(&self, router: u32) -> bool {
        self.caches[router as usize].capacity() > 0
    }

    /// Lets a router that has a cache decide on a fetched item. When `TOLD` it says what it did,
    /// naming the victim by its item number; otherwise that costs nothing.
    #[inline]
    pub fn offer<const TOLD: bool>(&mut self, router: u32, item: u32, arrival: &Arrival) -> Option<Decision> {
        let cache = &mut self.caches[router as usize];
        let chance = cache.chance(arrival);
        if let Some(chances) = &mut self.chances {
            chances.add(chance, 1);
        }
        let words = TOLD.then(|| (cache.explain_chance(arrival), cache.explain_eviction()));
        let kept = self.admission.chance(chance);
        let victim = if kept { cache.admit(item, arrival, &mut self.eviction) } else { None };
        words.map(|(why_chance, why)| Decision {
            router,
            chance,
            why_chance,
            kept,
            evicted: victim.map(|victim| (victim, why)),
        })
    }

    pub fn chances(&self) -> Histogram {
        self.chances.as_ref().map(Counter::histogram).unwrap_or_default()
    }

    /// The share of the slots in use, over the caches that have kept anything and could not hold all `items`.
    pub fn fill(&self, items: u64) -> Option<f64> {
        let counted =
            self.caches.iter().filter(|cache| !cache.objects().is_empty() && u64::from(cache.capacity()) < items);
        let (held, slots) = counted
            .fold((0.0, 0.0), |sum, cache| (sum.0 + cache.objects().len() as f64, sum.1 + f64::from(cache.capacity())));
        (slots > 0.0).then(|| held / slots)
    }

    pub fn restart_counts(&mut self) {
        self.visits.fill(Visits::default());
        self.chances = self.chances.take().map(|_| Counter::new());
    }
}
