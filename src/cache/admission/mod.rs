//! Admission policies, one a file. `scenario/policies.rs` lists them.

use super::Setup;
use crate::network::routes::Stop;
use crate::scenario::policies::{Admission, admission_policies};

/// A fetched object passing through a router on its way back to the user.
#[derive(Default)]
pub struct Arrival<'a> {
    /// The whole object's number, even where caches hold chunks.
    pub object: u32,
    /// Seconds from when this router asked for it.
    pub latency: f64,
    /// How many caches it has passed since the copy or origin that served it.
    pub caches_passed: u32,
    pub way: Way<'a>,
}

/// The path that a request took. It may be left empty unless `Admission::reads_the_way`.
#[derive(Clone, Copy, Default)]
pub struct Way<'a> {
    /// From the user's router on.
    pub stops: &'a [Stop],
    /// This router's place among them.
    pub at: usize,
    /// For every router. Betweenness is there only under CL4M.
    pub sizes: &'a [u32],
    pub betweenness: &'a [f32],
}

impl<'a> Way<'a> {
    fn here(self) -> u32 {
        self.stops[self.at].router
    }

    fn caches(self, stops: &'a [Stop]) -> impl DoubleEndedIterator<Item = u32> {
        stops.iter().map(|stop| stop.router).filter(move |&router| self.sizes[router as usize] > 0)
    }

    /// The caches still to be passed, nearest first.
    fn below(self) -> impl Iterator<Item = u32> {
        self.caches(&self.stops[..self.at]).rev()
    }
}

impl Arrival<'_> {
    /// The caches passed since the copy, nearest first.
    fn above(&self) -> impl Iterator<Item = u32> {
        self.way.caches(&self.way.stops[self.way.at + 1..]).take(self.caches_passed as usize)
    }
}

/// A policy also has `fn new(Setup, settings…) -> Self`, taking the settings that its declaration lists.
pub trait Admit {
    /// Whether memory grows with the objects seen.
    const REMEMBERS_ALL: bool = false;

    /// The probability of keeping a copy.
    fn chance(&mut self, arrival: &Arrival) -> f64;

    fn on_admit(&mut self, _arrival: &Arrival) {}

    /// Drops what is remembered of objects that are not live.
    fn forget(&mut self, _is_live: &dyn Fn(u32) -> bool) {}

    /// The probability that the eviction policy hears of a hit.
    fn hit_chance(&self) -> f64 {
        1.0
    }

    /// Why the chance is what it is, to follow it in brackets.
    fn explain(&self, arrival: &Arrival) -> String;
}

macro_rules! dispatch {
    ($family:ident: $($file:ident::$policy:ident { $($setting:ident: $type:ty = $param:ident),* } = $words:tt,)*) => {
        $(pub mod $file;)*

        /// An enum instead of a trait object, so that the hot path can inline each policy.
        pub enum Admitter {
            $($policy($file::$policy)),*
        }

        impl Admitter {
            pub fn new(policy: Admission, setup: Setup) -> Self {
                match policy {
                    $(Admission::$policy { $($setting),* } => Self::$policy($file::$policy::new(setup, $($setting),*))),*
                }
            }

            pub fn remembers_all(policy: Admission) -> bool {
                match policy {
                    $(Admission::$policy { .. } => $file::$policy::REMEMBERS_ALL),*
                }
            }
        }

        macro_rules! each {
            ($admitter:expr, $name:ident => $call:expr) => {
                match $admitter { $(Admitter::$policy($name) => $call),* }
            };
        }
    };
}

admission_policies!(dispatch);

impl Admit for Admitter {
    #[inline]
    fn chance(&mut self, arrival: &Arrival) -> f64 {
        each!(self, policy => policy.chance(arrival))
    }

    #[inline]
    fn on_admit(&mut self, arrival: &Arrival) {
        each!(self, policy => policy.on_admit(arrival))
    }

    fn forget(&mut self, is_live: &dyn Fn(u32) -> bool) {
        each!(self, policy => policy.forget(is_live))
    }

    #[inline]
    fn hit_chance(&self) -> f64 {
        each!(self, policy => policy.hit_chance())
    }

    fn explain(&self, arrival: &Arrival) -> String {
        each!(self, policy => policy.explain(arrival))
    }
}
