//! All that a worker needs of a study. It comes ready-made, so a worker carries no code to read or check a scenario.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Study;
use crate::scenario::demand::Pattern;
use crate::scenario::plan::Plan;
use crate::scenario::topology::{Drawing, Shape};
use crate::scenario::trace::Trace;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Brief {
    /// The scenario's own values, then each point of the sweep.
    plans: Vec<Plan>,
    /// What all plans share. A plan leaves these out when it is sent, or a sweep would send each many times.
    drawing: Option<Arc<Drawing>>,
    pub trace: Option<Arc<Trace>>,
    /// Where the sweep is of the cache size: the points in each of its curves.
    pub sizes_swept: Option<usize>,
}

impl Brief {
    pub fn of(study: &Study) -> Self {
        Self {
            plans: [&study.base].into_iter().chain(&study.points).cloned().collect(),
            drawing: study.base.topology.drawing().cloned(),
            trace: study.scenario.trace().cloned(),
            sizes_swept: study.sizes_swept(),
        }
    }

    /// Gives each plan back what they share.
    pub fn received(mut self) -> Self {
        for plan in &mut self.plans {
            plan.topology.shape = self.drawing.clone().map_or(plan.topology.shape.clone(), Shape::Custom);
            plan.workload.pattern = self.trace.clone().map_or(plan.workload.pattern.clone(), Pattern::Trace);
        }
        self
    }

    pub fn base(&self) -> &Plan {
        &self.plans[0]
    }

    pub fn points(&self) -> &[Plan] {
        &self.plans[1..]
    }
}
