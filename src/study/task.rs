//! A job under way: an ordinary simulation, or one pass that yields a whole sweep of cache sizes.

use std::sync::Arc;

use super::{Case, Job, Study};
use crate::sim::Simulation;
use crate::sim::curve::{self, Curve};
use crate::sim::measured::Measured;
use crate::sim::world::World;

pub enum Task {
    Single(Box<Simulation>),
    /// With the point that each of its sizes stands for.
    Curve(Box<Curve>, Vec<usize>),
}

impl Study {
    /// Whether a job's figures count. A case that one pass measures is run alone only to be watched.
    pub fn counts(&self, job: Job) -> bool {
        job.whole_curve || self.curve(job.case).is_none()
    }

    /// The points that share one pass with a case, by ascending cache size; `None` if it is run alone.
    pub fn curve(&self, case: Case) -> Option<Vec<usize>> {
        let sweep = self.sweep.as_ref().filter(|sweep| {
            sweep.target.path == "cache.size" && curve::covers(&self.points[case.point], case.strategy)
        })?;
        let mut points: Vec<usize> = sweep.curve_of(case.point).collect();
        points.sort_by_key(|&point| self.points[point].sizes.at(0));
        Some(points)
    }
}

impl Task {
    pub fn new(study: &Study, job: Job, world: Arc<World>) -> Self {
        match study.curve(job.case).filter(|_| job.whole_curve) {
            Some(points) => {
                let sizes = points.iter().map(|&point| study.points[point].sizes.at(0)).collect();
                Self::Curve(Box::new(Curve::new(world, job.replica, sizes)), points)
            }
            None => Self::Single(Box::new(Simulation::new(world, job.case.strategy, job.replica, job.focus))),
        }
    }

    pub fn simulation(&mut self) -> Option<&mut Simulation> {
        if let Self::Single(simulation) = self { Some(simulation) } else { None }
    }

    pub fn position(&self) -> u64 {
        match self {
            Self::Single(simulation) => simulation.position(),
            Self::Curve(curve, _) => curve.position(),
        }
    }

    pub fn advance(&mut self, count: u64) {
        match self {
            Self::Single(simulation) => _ = simulation.advance::<false>(count),
            Self::Curve(curve, _) => curve.advance(count),
        }
    }

    /// What has been measured, with the point that it belongs to.
    pub fn measured(&self, job: Job) -> Vec<(usize, Measured)> {
        match self {
            Self::Single(simulation) => vec![(job.case.point, simulation.measured())],
            Self::Curve(curve, points) => points.iter().copied().zip(curve.measured()).collect(),
        }
    }
}
