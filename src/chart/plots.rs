//! The charts on offer: each turns results into a figure.

use super::figure::{Axis, Figure, Point, Role, Series};
use crate::model::Prediction;
use crate::scenario::node::Node;
use crate::scenario::number::Unit;
use crate::scenario::schema::Kind;
use crate::scenario::table;
use crate::scenario::units::Dimension;
use crate::sim::measured::{Means, Measured};
use crate::sim::ratio::Ratio;
use crate::study::results::Results;
use crate::study::{Case, Shown, Study, remarks};
use crate::workload::ranks;

/// Rank groups with fewer requests than this are too noisy to draw.
const FEWEST_REQUESTS: f64 = 10.0;

/// What a chart is drawn from.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub study: &'a Study,
    pub results: &'a Results,
    /// Measurements at the shown router alone, if there is one.
    pub narrowed: Option<&'a Results>,
    pub shown: Shown,
}

#[derive(Clone, Copy, PartialEq)]
enum Quantity {
    Hit,
    Delay,
}

#[derive(Clone, Copy, PartialEq)]
enum Plot {
    OverTime(Quantity),
    AcrossSweep(Quantity),
    ByRank,
}

impl Plot {
    fn of(kind: &Kind) -> Option<Self> {
        Some(match kind.name {
            "hit-time" => Self::OverTime(Quantity::Hit),
            "delay-time" => Self::OverTime(Quantity::Delay),
            "hit-sweep" => Self::AcrossSweep(Quantity::Hit),
            "delay-sweep" => Self::AcrossSweep(Quantity::Delay),
            "hit-rank" => Self::ByRank,
            _ => return None,
        })
    }
}

/// Whether a study has what a chart needs, or else what it lacks.
pub fn support(kind: &Kind, study: &Study) -> Result<(), &'static str> {
    match Plot::of(kind) {
        Some(Plot::AcrossSweep(_)) if study.sweep.is_none() => Err("a sweep"),
        _ => Ok(()),
    }
}

/// The chart in one of the view's slots: the one asked for if it can be drawn, or else the usual one.
pub fn chosen(slot: Node, study: &Study) -> &'static Kind {
    let quantity = if slot.param.key == table::LEFT.key { Quantity::Hit } else { Quantity::Delay };
    let usual = if study.sweep.is_some() { Plot::AcrossSweep(quantity) } else { Plot::OverTime(quantity) };
    let asked = slot.kind().filter(|kind| support(kind, study).is_ok());
    asked.or_else(|| table::CHARTS.iter().find(|kind| Plot::of(kind) == Some(usual))).unwrap_or(&table::CHARTS[0])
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

impl Quantity {
    fn axis(self) -> Axis {
        match self {
            Self::Hit => Axis { spans: vec![0.0], ceiling: Some(1.0), ..Axis::new("hit ratio") },
            Self::Delay => Axis { dimension: Some(Dimension::Time), ..Axis::new("mean delay") },
        }
    }

    fn measured(self, means: &Means) -> &Ratio {
        match self {
            Self::Hit => &means.hit,
            Self::Delay => &means.delay,
        }
    }

    fn predicted(self, prediction: &Prediction, router: Option<u32>) -> Option<f64> {
        match (self, router) {
            (Self::Hit, Some(router)) => *prediction.places.get(router as usize)?,
            (Self::Hit, None) => Some(prediction.hit_ratio),
            (Self::Delay, _) => Some(prediction.mean_delay),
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
        let plot = Plot::of(kind).unwrap_or(Plot::ByRank);
        let mut figure = match plot {
            Plot::OverTime(quantity) => self.over_time(quantity),
            Plot::AcrossSweep(quantity) => self.across_sweep(quantity),
            Plot::ByRank => self.by_rank(),
        };
        figure.title = title(kind, self.study);
        if let Some(router) = self.shown.router {
            figure.title += &format!(", at router {router}");
        }
        let whole_sweep = matches!(plot, Plot::AcrossSweep(_));
        if let Some(sweep) = self.study.sweep.as_ref().filter(|_| !whole_sweep) {
            figure.title += &format!(", with {}", lower(&sweep.describe(sweep.values[self.shown.case.point])));
        }
        for point in (0..self.study.points.len()).filter(|&point| whole_sweep || point == self.shown.case.point) {
            for note in remarks::missing_models(self.study, self.results, point) {
                if !figure.notes.contains(&note) {
                    figure.notes.push(note);
                }
            }
        }
        for (axis, param) in [(&mut figure.x, &table::X_SCALE), (&mut figure.y, &table::Y_SCALE)] {
            if slot.kind() == Some(kind) && slot.get(param).given.is_some() {
                axis.log = slot.get(param).text() == "log";
            }
        }
        figure
    }

    fn measured(&self, case: Case) -> &Measured {
        self.narrowed.unwrap_or(self.results).measured(case)
    }

    /// A simulated and a model curve for each strategy, at the shown point.
    fn curves(
        &self,
        marked: bool,
        simulated: impl Fn(Case) -> Vec<Point>,
        model: impl Fn(Case) -> Option<Vec<Point>>,
    ) -> Vec<Series> {
        let both = |(strategy, label): (usize, &String)| {
            let case = Case { strategy, ..self.shown.case };
            [(Role::Simulated, simulated(case)), (Role::Model, model(case).unwrap_or_default())]
                .map(|(role, points)| Series { label: label.clone(), index: strategy, role, points, marked })
        };
        self.study.labels.iter().enumerate().flat_map(both).collect()
    }

    fn over_time(&self, quantity: Quantity) -> Figure {
        let plan = &self.study.points[self.shown.case.point];
        let span =
            [12.5f64.min(plan.requests() as f64 / 2.0), plan.requests() as f64].map(|requests| requests / plan.rate());
        let simulated = |case| {
            let windows = self.measured(case).windows.iter();
            windows.filter_map(|window| estimate(window.time.value()?, quantity.measured(&window.means))).collect()
        };
        let model = |case| {
            let level = quantity.predicted(self.results.prediction(case)?, self.shown.router)?;
            Some(span.map(|time| Point::exact(time, level)).to_vec())
        };
        Figure {
            x: Axis {
                dimension: Some(Dimension::Time),
                log: true,
                spans: span.to_vec(),
                ..Axis::new("simulated time")
            },
            y: quantity.axis(),
            series: self.curves(false, simulated, model),
            ..Figure::default()
        }
    }

    fn across_sweep(&self, quantity: Quantity) -> Figure {
        let Some(sweep) = &self.study.sweep else { return Figure::default() };
        let mut order: Vec<usize> = (0..sweep.values.len()).collect();
        order.sort_by(|&a, &b| sweep.values[a].total_cmp(&sweep.values[b]));
        let along = |case: Case| order.iter().map(move |&point| (sweep.values[point], Case { point, ..case }));
        let simulated = |case| {
            let warm = along(case).map(|(x, case)| (x, self.measured(case))).filter(|(_, measured)| measured.warm);
            warm.filter_map(|(x, measured)| estimate(x, quantity.measured(&measured.totals.means))).collect()
        };
        let model = |case| {
            let point = |(x, case)| {
                Some(Point::exact(x, quantity.predicted(self.results.prediction(case)?, self.shown.router)?))
            };
            Some(along(case).filter_map(point).collect())
        };
        let (number, label) = (sweep.target.number, lower(&sweep.target.label));
        let [low, high] = [order[0], order[order.len() - 1]].map(|point| sweep.values[point]);
        let x = Axis {
            label: if label.contains(number.noun()) { label } else { format!("{label} ({})", number.noun()) },
            dimension: if let Unit::Quantity(dimension) = number.unit { Some(dimension) } else { None },
            log: number.log && low > 0.0 && high / low > 20.0,
            spans: vec![low, high],
            ceiling: None,
            whole: number.is_whole(),
        };
        Figure { x, y: quantity.axis(), series: self.curves(true, simulated, model), ..Figure::default() }
    }

    fn by_rank(&self) -> Figure {
        let objects = self.study.points[self.shown.case.point].workload.objects;
        let centre = |group| ranks::centre(&ranks::members(group, objects));
        let simulated = |case| {
            let groups =
                self.measured(case).totals.ranks.iter().enumerate().filter(|(_, hit)| hit.bottom() >= FEWEST_REQUESTS);
            groups.filter_map(|(group, hit)| estimate(centre(group), hit)).collect()
        };
        let model = |case| {
            Some(
                self.results
                    .prediction(case)?
                    .ranks
                    .iter()
                    .enumerate()
                    .map(|(group, &hit)| Point::exact(centre(group), hit))
                    .collect(),
            )
        };
        Figure {
            x: Axis { log: true, whole: true, spans: vec![1.0, objects.into()], ..Axis::new("popularity rank") },
            y: Axis { spans: vec![0.0, 1.0], ..Quantity::Hit.axis() },
            series: self.curves(false, simulated, model),
            ..Figure::default()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_declared_chart_is_drawn() {
        assert!(table::CHARTS.iter().all(|kind| Plot::of(kind).is_some()));
    }
}
