//! The charts on offer: each turns results into a figure.

mod delay;
mod lives;
mod network;
mod ranks;
mod sweep;
mod time;

use super::figure::{Axis, Figure, Point, Role, Series, Shape};
use crate::maths::ratio::Ratio;
use crate::model::Prediction;
use crate::network::DETAIL_LIMIT;
use crate::scenario::node::Node;
use crate::scenario::plan::Plan;
use crate::scenario::policies::Eviction;
use crate::scenario::schema::Kind;
use crate::scenario::table;
use crate::scenario::units::Dimension;
use crate::sim::measured::{Means, Measured};
use crate::study::results::Results;
use crate::study::{Case, Shown, Study, remarks};

/// What a chart is drawn from.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub study: &'a Study,
    pub results: &'a Results,
    /// Measurements at the shown router alone, if there is one.
    pub narrowed: Option<&'a Results>,
    pub shown: Shown,
}

/// How to draw one of `table::CHARTS`.
struct Plot {
    draw: fn(&Source) -> Figure,
    /// What the scenario must have, in words, and whether it does.
    needs: (&'static str, fn(&Study, &Plan) -> bool),
    /// Whether it narrows to the shown router, spans the sweep, and draws models.
    narrows: bool,
    sweeps: bool,
    modelled: bool,
}

impl Plot {
    fn of(kind: &Kind) -> Option<Self> {
        let plot = |draw| Self { draw, needs: ("", |_, _| true), narrows: true, sweeps: false, modelled: true };
        let across = |draw| Self { needs: ("a sweep", |study, _| study.sweep.is_some()), sweeps: true, ..plot(draw) };
        let whole = |draw, needs| Self { needs, narrows: false, ..plot(draw) };
        let measured = |plot| Self { modelled: false, ..plot };
        let routers: (_, fn(&Study, &Plan) -> bool) =
            ("from 2 to 5,000 routers", |_, plan| (2..=DETAIL_LIMIT).contains(&plan.topology.routers));
        let ranked: (_, fn(&Study, &Plan) -> bool) =
            ("a fixed ranking, and shot noise has none", |_, plan| plan.workload.shot_noise().is_none());
        let fading: (_, fn(&Study, &Plan) -> bool) =
            ("shot-noise demand", |_, plan| plan.workload.shot_noise().is_some());
        let links: (_, fn(&Study, &Plan) -> bool) =
            ("links of limited bandwidth, and at most 5,000 routers", |_, plan| {
                plan.has_bandwidth() && plan.topology.routers <= DETAIL_LIMIT
            });
        Some(match kind.name {
            "hit-time" => plot(|source| time::of(source, Quantity::Hit)),
            "delay-time" => plot(|source| time::of(source, Quantity::Delay)),
            "spread-time" => plot(|source| time::of(source, Quantity::Spread)),
            "load-time" => whole(time::load, links),
            "hit-sweep" => across(|source| sweep::of(source, Quantity::Hit)),
            "delay-sweep" => across(|source| sweep::of(source, Quantity::Delay)),
            "hops-sweep" => across(|source| sweep::of(source, Quantity::Hops)),
            "eviction-sweep" => Self {
                needs: ("a sweep, and shot noise on one cache", |study, plan| {
                    study.sweep.is_some() && plan.times_evictions()
                }),
                ..across(|source| sweep::of(source, Quantity::Eviction))
            },
            "hit-rank" => Self { needs: ranked, ..plot(ranks::hits) },
            "miss-rank" => Self { needs: ranked, ..plot(ranks::misses) },
            "presence" => Self { narrows: false, needs: ranked, ..plot(ranks::presence) },
            "distances" => measured(Self { narrows: false, ..plot(network::distances) }),
            "hit-class" => Self { needs: fading, ..plot(lives::classes) },
            "hit-age" => Self { needs: fading, ..plot(lives::ages) },
            "samples" => measured(whole(lives::samples, fading)),
            "delay-distribution" => measured(plot(delay::distribution)),
            "convergence" => measured(plot(delay::convergence)),
            "chances" => measured(whole(
                delay::chances,
                ("a latency-aware strategy", |_, plan| {
                    plan.policies().any(|policy| policy.admission.is_latency_aware())
                }),
            )),
            "link-loads" => whole(network::link_loads, links),
            "hit-router" => whole(network::routers, routers),
            "hit-degree" => whole(network::degrees, routers),
            "gamma-degree" => measured(whole(
                network::gammas,
                ("an LRFU strategy", |_, plan| {
                    plan.policies().any(|policy| matches!(policy.eviction, Eviction::Lrfu { .. }))
                }),
            )),
            "origins" => whole(
                network::origins,
                ("from 1 to 40 origins, and at most 5,000 routers", |_, plan| {
                    plan.topology.origins.count() <= 40 && plan.topology.routers <= DETAIL_LIMIT
                }),
            ),
            "model-error" => Self {
                sweeps: true,
                ..whole(
                    sweep::model_error,
                    ("a sweep, or at most 5,000 routers", |study, plan| {
                        study.sweep.is_some() || plan.topology.routers <= DETAIL_LIMIT
                    }),
                )
            },
            _ => return None,
        })
    }
}

/// Whether a study has what a chart needs, or else what it lacks.
pub fn support(kind: &Kind, study: &Study) -> Result<(), &'static str> {
    let (what, has) = Plot::of(kind).ok_or("to be drawn")?.needs;
    if has(study, &study.points[study.shown().case.point]) { Ok(()) } else { Err(what) }
}

/// The chart in one of the view's slots: the one asked for if it can be drawn, or else the usual one.
pub fn chosen(slot: Node, study: &Study) -> &'static Kind {
    let usual = match (slot.param.key == table::LEFT.key, study.sweep.is_some()) {
        (true, false) => "hit-time",
        (true, true) => "hit-sweep",
        (false, false) => "delay-time",
        (false, true) => "delay-sweep",
    };
    let asked = slot.kind().filter(|kind| support(kind, study).is_ok());
    asked.or_else(|| table::CHARTS.iter().find(|kind| kind.name == usual)).unwrap_or(&table::CHARTS[0])
}

/// A chart's name, with the swept setting spelt out.
pub fn title(kind: &Kind, study: &Study) -> String {
    match &study.sweep {
        Some(sweep) => kind.label.replace("across the sweep", &format!("against {}", lower(&sweep.target.label))),
        None => kind.label.into(),
    }
}

/// Lowers the first letter only, so that symbols keep their case.
fn lower(label: &str) -> String {
    let mut letters = label.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Quantity {
    Hit,
    Hops,
    Delay,
    Spread,
    Eviction,
}

impl Quantity {
    fn axis(self) -> Axis {
        match self {
            Self::Hit => Axis::share("hit ratio"),
            Self::Hops => Axis::new("mean hops"),
            Self::Delay => Axis { dimension: Some(Dimension::Time), ..Axis::new("mean delay") },
            Self::Spread => Axis { dimension: Some(Dimension::Time), ..Axis::new("deviation of delay") },
            Self::Eviction => Axis { dimension: Some(Dimension::Time), log: true, ..Axis::new("eviction time") },
        }
    }

    fn measured(self, x: f64, means: &Means) -> Option<Point> {
        match self {
            Self::Hit => estimate(x, &means.hit),
            Self::Hops => estimate(x, &means.hops),
            Self::Delay => estimate(x, &means.delay),
            Self::Spread => Some(Point::exact(x, means.delay_sd()?)),
            Self::Eviction => None,
        }
    }
}

fn estimate(x: f64, ratio: &Ratio) -> Option<Point> {
    Some(Point { x, y: ratio.value()?, margin: ratio.margin() })
}

impl Source<'_> {
    /// The figure for one of the view's slots.
    pub fn figure(&self, slot: Node) -> Figure {
        let kind = chosen(slot, self.study);
        let Some(plot) = Plot::of(kind) else { return Figure::default() };
        let router = self.shown.router.filter(|_| plot.narrows);
        let source =
            Source { narrowed: self.narrowed.filter(|_| plot.narrows), shown: Shown { router, ..self.shown }, ..*self };
        let mut figure = Figure { title: title(kind, self.study), router, ..(plot.draw)(&source) };
        if let Some(router) = router {
            figure.title += &format!(", at router {router}");
        }
        if let Some(sweep) = self.study.sweep.as_ref().filter(|_| !plot.sweeps) {
            figure.title += &format!(", with {}", lower(&sweep.describe(self.shown.case.point)));
        }
        let points = (0..self.study.points.len())
            .filter(|&point| plot.modelled && (plot.sweeps || point == self.shown.case.point));
        for note in points.flat_map(|point| remarks::about_models(self.study, self.results, point)) {
            // A note on delay is beside the point on a chart of something else.
            let relevant = !note.contains(" delay") || figure.y.dimension == Some(Dimension::Time);
            if relevant && figure.notes.len() < 3 && !figure.notes.contains(&note) {
                figure.notes.push(note);
            }
        }
        for (axis, param) in [(&mut figure.x, &table::X_SCALE), (&mut figure.y, &table::Y_SCALE)] {
            if slot.kind() == Some(kind) && slot.get(param).given.is_some() && axis.categories.is_empty() {
                axis.log = slot.get(param).text() == "log";
            }
        }
        if let Some(Err(need)) = slot.kind().map(|asked| support(asked, self.study)) {
            figure.notes.push(format!("“{}” needs {need}.", slot.kind().map_or("", |asked| asked.label)));
        }
        figure.has_guides = figure.series.iter().any(|series| series.role == Role::Guide && !series.label.is_empty());
        figure.series.retain(|series| {
            series.role != Role::Guide
                || series.label.is_empty()
                || slot.kind() != Some(kind)
                || slot.get(&table::GUIDES).flag()
        });
        figure
    }

    fn plan(&self) -> &Plan {
        &self.study.points[self.shown.case.point]
    }

    fn measured(&self, case: Case) -> &Measured {
        self.narrowed.unwrap_or(self.results).measured(case)
    }

    /// The models follow the whole network, and each router's hit ratio.
    /// Their other figures hold at a router only if it is the only one.
    fn prediction(&self, case: Case) -> Option<&Prediction> {
        self.results
            .prediction(case)
            .filter(|_| self.shown.router.is_none() || self.study.points[case.point].topology.routers == 1)
    }

    fn predicted(&self, case: Case, quantity: Quantity) -> Option<f64> {
        match (quantity, self.shown.router) {
            (Quantity::Hit, Some(router)) => self.results.prediction(case)?.places.get(router as usize)?.0,
            (Quantity::Hit, None) => Some(self.prediction(case)?.hit_ratio),
            (Quantity::Hops, _) => Some(self.prediction(case)?.mean_hops),
            (Quantity::Delay, _) => self.prediction(case)?.mean_delay,
            (Quantity::Eviction, _) => self.prediction(case)?.eviction_time,
            (Quantity::Spread, _) => self.prediction(case)?.delay_sd,
        }
    }

    /// Each strategy at the shown point, with its label.
    fn cases(&self) -> impl Iterator<Item = (Case, &String)> {
        self.study.labels.iter().enumerate().map(|(strategy, label)| (Case { strategy, ..self.shown.case }, label))
    }

    /// A simulated and a model curve for each strategy.
    fn curves(
        &self,
        shape: Shape,
        simulated: impl Fn(Case) -> Vec<Point>,
        model: impl Fn(Case) -> Option<Vec<Point>>,
    ) -> Vec<Series> {
        let both = |(case, label): (Case, &String)| {
            [(Role::Simulated, simulated(case)), (Role::Model, model(case).unwrap_or_default())]
                .map(|(role, points)| Series { label: label.clone(), index: case.strategy, role, points, shape })
        };
        self.cases().flat_map(both).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chart::sheet;
    use crate::scenario::gallery;
    use crate::scenario::value::Value;
    use crate::study::native;

    #[test]
    fn every_chart_draws_for_every_gallery_entry_that_supports_it() {
        let mut drawn = Vec::new();
        for entry in gallery::all() {
            let brief = entry
                .with("run.warmup", Some(50.into()))
                .with("run.measure", Some(200.into()))
                .with("run.replicas", None);
            let study = Study::new(&brief).unwrap();
            let (empty, mut results) = (Results::new(&study), Results::new(&study));
            native::simulate(&study, None, 2, &mut results, |_| {});
            results.set_solution(study.shown().case, study.solve(study.shown().case));
            for kind in table::CHARTS.iter().filter(|kind| support(kind, &study).is_ok()) {
                let slot = Value::kind(kind.name);
                let figure = |results| {
                    Source { study: &study, results, narrowed: None, shown: study.shown() }
                        .figure(Node { param: &table::LEFT, given: Some(&slot) })
                };
                assert!(
                    ![&empty, &results].iter().any(|results| sheet::svg(&figure(results)).contains("NaN")),
                    "{}",
                    kind.name
                );
                drawn.extend(figure(&results).current().next().map(|_| kind.name));
            }
        }
        assert_eq!(table::CHARTS.iter().find(|kind| !drawn.contains(&kind.name)), None);
    }
}
