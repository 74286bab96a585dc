//! Edge caching: only the user's own router keeps a copy. Fayazbakhsh and others, "Less pain, most of the gain:
//! incrementally deployable ICN" (2013).

use super::{Admit, Arrival};
use crate::cache::Setup;

pub struct Edge;

impl Edge {
    pub fn new(_: Setup) -> Self {
        Self
    }
}

impl Admit for Edge {
    fn chance(&mut self, arrival: &Arrival) -> f64 {
        f64::from(arrival.way.at == 0)
    }

    fn explain(&self, arrival: &Arrival) -> String {
        if arrival.way.at == 0 { "it is the user's own router" } else { "only the user's own router keeps it" }.into()
    }
}
