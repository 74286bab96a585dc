//! The search for BoW's best boundary: every depth is tried, and the one with the least delay wins.

use super::{Outcome, Search, unswept};
use crate::network::graph::UNREACHED;
use crate::network::sizing;
use crate::scenario::policies::{LAYERS, Sizing};
use crate::scenario::problem::Problem;
use crate::scenario::value::Value;
use crate::scenario::{Scenario, limits, numerals, table};
use crate::study::Study;
use crate::study::report::{Figures, Source};
use crate::study::results::Results;

/// A deeper network is tried at this many evenly spaced depths.
const MOST_DEPTHS: u32 = 60;

pub struct Boundary {
    /// With the strategy under BoW and its boundary swept.
    swept: Scenario,
    strategy: usize,
    source: Source,
}

fn sweep_of(strategy: usize, deepest: u32) -> Value {
    let count = deepest.min(MOST_DEPTHS);
    let depths = (0..=count).map(|i| ((u64::from(i) * u64::from(deepest) / u64::from(count)) as u32).into());
    Value::table([
        (table::PARAMETER.key, Value::text(&format!("strategy.{strategy}.sizing.layers"))),
        (table::VALUES.key, Value::list(depths)),
    ])
}

impl Boundary {
    /// The strategy on show is searched if it has BoW. Otherwise it stays, as the baseline, and a copy gets BoW.
    pub fn new(study: &Study) -> Result<Self, Problem> {
        let case = study.shown().case;
        let deployment = study.deployment(case.point);
        let deepest = sizing::depths(&deployment.plan, &deployment.network)
            .into_iter()
            .filter(|&depth| depth != UNREACHED)
            .max()
            .unwrap_or(0);
        if deepest == 0 {
            return Err(Problem::new(
                "Every router is at depth 0, so there is no boundary to move. Use a tree, or fewer origins.",
            ));
        }
        let (mut swept, mut strategy) = (unswept(study), case.strategy);
        if !matches!(deployment.plan.strategies[strategy].sizing, Sizing::Bow { .. }) {
            if study.labels.len() == limits::STRATEGIES {
                return Err(Problem::new(format!(
                    "The search adds a strategy, and the limit is {}. Remove one.",
                    limits::STRATEGIES
                )));
            }
            (swept, strategy) = (swept.duplicate_strategy(strategy), study.labels.len());
            let bow = Value::kind("bow").with(LAYERS.key, Some(0.into()));
            swept = swept
                .with(&format!("strategy.{strategy}.label"), None)
                .with(&format!("strategy.{strategy}.sizing"), Some(bow));
        }
        Ok(Self {
            swept: swept.with(table::SWEEP.key, Some(sweep_of(strategy, deepest))),
            strategy,
            source: Source::Model,
        })
    }
}

impl Search for Boundary {
    fn trial(&self) -> Result<(Study, Source), Problem> {
        let alone = self.swept.root().at(&format!("strategy.{}", self.strategy)).and_then(|strategy| strategy.value());
        let scenario = self
            .swept
            .with(table::STRATEGIES.key, Some(Value::list(alone)))
            .with("sweep.parameter", Some(Value::text("strategy.sizing.layers")));
        let study = Study::new(&scenario)?;
        if self.source == Source::Simulation {
            study.check_simulation()?;
        }
        Ok((study, self.source))
    }

    fn take(&mut self, study: &Study, results: &Results) -> Option<Outcome> {
        let delays: Option<Vec<f64>> =
            study.cases().map(|case| Figures::of(study, results, case, self.source)?.mean_delay).collect();
        if delays.is_none() && self.source == Source::Model {
            self.source = Source::Simulation;
            return None;
        }
        let delays = delays.unwrap_or_else(|| vec![0.0; study.points.len()]);
        let best = (0..delays.len()).rev().min_by(|&a, &b| delays[a].total_cmp(&delays[b])).unwrap_or(0);
        let (layers, uniform) = (study.swept_value(best).unwrap_or(0.0), delays[delays.len() - 1]);
        let gain = if best + 1 == delays.len() {
            "that is every router, so uniform sizing is best".into()
        } else {
            format!("its delay is {} below uniform sizing's", numerals::percent(1.0 - delays[best] / uniform))
        };
        let by = if self.source == Source::Model { "the model" } else { "simulation" };
        let summary = format!("The best boundary, by {by}, is at depth {layers}: {gain}.");
        let found = self
            .swept
            .with(&format!("strategy.{}.sizing.layers", self.strategy), Some(Value::Number(layers)))
            .with_note(&summary);
        let found = found
            .with("view.strategy", Some((self.strategy as u32).into()))
            .with("view.left", Some(Value::kind("delay-sweep")))
            .with("view.right", Some(Value::kind("hit-sweep")));
        Some(Outcome { change: Box::new(move |_| found.clone()), summary })
    }

    fn progress(&self, trial: f64) -> f64 {
        trial
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::testing::scenario;
    use crate::study::native;
    use crate::study::optimise::Goal;

    #[test]
    fn low_skew_moves_the_boundary_up_and_high_skew_does_not() {
        let summary = |alpha: f64| {
            let start = scenario(&format!(
                "topology = {{ kind = 'regular-tree', arity = 2, depth = 12 }}\nworkload = {{ kind = 'zipf', objects = 3000, alpha = {alpha} }}
                 cache = {{ size = 5 }}\nstrategy = [{{ placement = 'lbnd' }}]"
            ));
            let outcome =
                native::optimise(Goal::Boundary.search(&Study::new(&start).unwrap()).unwrap(), 2, |_| {}).unwrap();
            let found = Study::new(&(outcome.change)(&start)).unwrap();
            assert_eq!((found.labels.join("|"), found.points.len()), ("LBND|LBND, BoW".into(), 13));
            outcome.summary
        };
        assert!(summary(0.8).contains("below uniform") && summary(2.5).contains("depth 12: that is every router"));
    }
}
