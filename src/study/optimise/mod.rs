//! Searches for better settings. A search is a series of ordinary studies, so it runs wherever those do.

mod boundary;
mod gamma;

use super::Study;
use super::report::Source;
use super::results::Results;
use crate::scenario::problem::Problem;
use crate::scenario::{Scenario, table};

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// LRFU's γ for each entering degree.
    Gamma,
    /// BoW's deepest black layer.
    Boundary,
}

pub trait Search {
    /// The next study to run, and whether to solve or simulate it.
    fn trial(&self) -> Result<(Study, Source), Problem>;

    /// Takes the finished trial. Returns the outcome after the last.
    fn take(&mut self, study: &Study, results: &Results) -> Option<Outcome>;

    /// From 0 to 1, given the present trial's own progress.
    fn progress(&self, trial: f64) -> f64;
}

/// What a search hands back: a change to the scenario, and a sentence about it.
pub struct Outcome {
    pub change: Box<dyn Fn(&Scenario) -> Scenario>,
    pub summary: String,
}

impl Goal {
    pub fn search(self, study: &Study) -> Result<Box<dyn Search>, Problem> {
        Ok(match self {
            Self::Gamma => Box::new(gamma::Gamma::new(study)?),
            Self::Boundary => Box::new(boundary::Boundary::new(study)?),
        })
    }
}

/// The scenario at the sweep point on show, with no sweep.
fn unswept(study: &Study) -> Scenario {
    let at_point = study.sweep.as_ref().map(|sweep| sweep.apply(&study.scenario, study.shown().case.point));
    at_point.unwrap_or_else(|| study.scenario.clone()).with(table::SWEEP.key, None).with("view.point", None)
}
