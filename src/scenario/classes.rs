//! Shot-noise demand as a scenario gives it: objects born at a steady rate, in classes.

use serde::{Deserialize, Serialize};

use super::node::Node;
use super::problem::Problem;
use super::table;
use super::value::Value;

const DAY: f64 = 86_400.0;
/// Nearer to 1 than this, almost all of the mean volume lies in objects too rare ever to be drawn.
const LEAST_BETA: f64 = 1.001;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShotNoise {
    /// Objects born a second.
    pub births: f64,
    pub classes: Vec<Class>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Class {
    /// Of the objects. The shares sum to 1.
    pub share: f64,
    pub shape: Shape,
    /// The mean age of an object at a request, in seconds.
    pub lifetime: f64,
    pub mean_volume: f64,
    pub beta: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Exponential,
    PowerLaw {
        zeta: f64,
    },
    /// Heights at evenly spaced ages, joined by straight lines.
    Drawn(Vec<f64>),
}

impl Class {
    /// The share is as given, not yet normalised.
    pub fn read(node: Node, path: &str) -> Result<Self, Problem> {
        let number = |param| node.get(param).number().unwrap_or(0.0);
        let refuse = |key: &str, reason: &str| Err(Problem::at(&format!("{path}.{key}"), reason));
        let heights = || {
            node.get(&table::HEIGHTS)
                .value()
                .iter()
                .flat_map(Value::items)
                .filter_map(Value::as_number)
                .collect::<Vec<_>>()
        };
        let shape = match node.get(&table::PROFILE).word() {
            Some("power-law") if number(&table::ZETA) <= 2.0 => {
                return refuse(
                    "zeta",
                    "ζ must be above 2. At 2 or below the tail is so long that the mean lifetime is infinite.",
                );
            }
            Some("power-law") => Shape::PowerLaw { zeta: number(&table::ZETA) },
            Some("uniform") => Shape::Drawn(vec![1.0, 1.0]),
            Some("triangular") => Shape::Drawn(vec![0.0, 1.0, 0.0]),
            Some("drawn") if heights().len() < 2 => {
                return refuse("heights", "A drawn profile needs at least two heights.");
            }
            Some("drawn") if heights().iter().all(|&height| height < 1e-100) => {
                return refuse(
                    "heights",
                    "The profile is zero everywhere, so its objects would never be requested. Raise a point.",
                );
            }
            Some("drawn") => Shape::Drawn(heights()),
            _ => Shape::Exponential,
        };
        let beta = number(&table::PARETO_BETA);
        if beta < LEAST_BETA {
            return refuse(
                "pareto_beta",
                "β must be above 1 (at least 1.001). At 1 or below a Pareto volume has no mean.",
            );
        }
        Ok(Self {
            share: number(&table::SHARE),
            shape,
            lifetime: number(&table::LIFETIME),
            mean_volume: number(&table::MEAN_VOLUME),
            beta,
        })
    }

    /// The least volume that an object can have.
    pub fn least_volume(&self) -> f64 {
        self.mean_volume * (self.beta - 1.0) / self.beta
    }

    /// E[V²], which is finite only for β above 2.
    pub fn volume_square(&self) -> Option<f64> {
        (self.beta > 2.0).then(|| self.least_volume() * self.least_volume() * self.beta / (self.beta - 2.0))
    }
}

impl ShotNoise {
    pub fn read(workload: Node) -> Result<Self, Problem> {
        let classes = workload
            .get(&table::CLASSES)
            .items()
            .enumerate()
            .map(|(i, class)| Class::read(class, &format!("workload.class.{i}")));
        let mut classes = classes.collect::<Result<Vec<_>, _>>()?;
        let total: f64 = classes.iter().map(|class| class.share).sum();
        if total < 1e-100 {
            return Err(Problem::at(
                "workload.class",
                "Every class has a share of 0, so no object is ever born. Raise one.",
            ));
        }
        classes.iter_mut().for_each(|class| class.share /= total);
        Ok(Self { births: workload.get(&table::ARRIVALS).number().unwrap_or(0.0) / DAY, classes })
    }

    /// Requests a second.
    pub fn rate(&self) -> f64 {
        self.births * self.classes.iter().map(|class| class.share * class.mean_volume).sum::<f64>()
    }

    /// Each class's share of the requests.
    pub fn request_shares(&self) -> Vec<f64> {
        self.classes.iter().map(|class| self.births * class.share * class.mean_volume / self.rate()).collect()
    }

    /// The seconds in one step of age. Measurements group requests by age in these steps, as others do by rank.
    pub fn age_step(&self) -> f64 {
        self.classes.iter().map(|class| class.lifetime).fold(f64::MAX, f64::min) / 32.0
    }

    /// At most about this many objects have had one request and are due another.
    pub fn live_objects(&self) -> f64 {
        let span = |class: &Class| class.lifetime * class.mean_volume.min(2.0 + libm::log1p(class.mean_volume));
        self.births * self.classes.iter().map(|class| class.share * span(class)).sum::<f64>()
    }
}
