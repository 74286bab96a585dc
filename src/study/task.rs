//! A job under way: an ordinary simulation, or one pass that yields a whole sweep of cache sizes.

use std::ops::Range;
use std::sync::Arc;

use super::{Case, Job, Study};
use crate::maths::order::Arrange;
use crate::scenario::plan::Plan;
use crate::sim::Simulation;
use crate::sim::curve::{self, Curve};
use crate::sim::measured::Measured;
use crate::sim::world::World;

pub enum Task {
    Single(Box<Simulation>),
    /// With the point that each of its sizes stands for.
    Curve(Box<Curve>, Vec<usize>),
}

/// The points that share one pass with a case, in order; `None` if it is run alone.
pub fn curve(points: &[Plan], sizes_swept: Option<usize>, case: Case) -> Option<Range<usize>> {
    let width = sizes_swept.filter(|_| curve::covers(&points[case.point], case.strategy))?;
    let first = case.point - case.point % width;
    Some(first..first + width)
}

impl Study {
    /// Whether a job's figures count. A case that one pass measures is run alone only to be watched.
    pub fn counts(&self, job: Job) -> bool {
        job.whole_curve || self.curve(job.case).is_none()
    }

    /// Where the sweep is of the cache size: the points in each of its curves.
    pub fn sizes_swept(&self) -> Option<usize> {
        self.sweep.as_ref().filter(|sweep| sweep.target.path == "cache.size").map(|sweep| sweep.width())
    }

    pub fn curve(&self, case: Case) -> Option<Range<usize>> {
        curve(&self.points, self.sizes_swept(), case)
    }
}

impl Task {
    pub fn new(plans: &[Plan], sizes_swept: Option<usize>, job: Job, world: Arc<World>) -> Self {
        match curve(plans, sizes_swept, job.case).filter(|_| job.whole_curve) {
            Some(points) => {
                let mut points: Vec<usize> = points.collect();
                points.arrange(|&a, &b| plans[a].sizes.at(0).cmp(&plans[b].sizes.at(0)));
                let sizes = points.iter().map(|&point| plans[point].sizes.at(0)).collect();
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
