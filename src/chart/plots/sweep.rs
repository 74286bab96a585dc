//! Charts against the swept setting.

use super::{Quantity, Source, lower};
use crate::chart::figure::{Axis, Figure, Point, Shape};
use crate::scenario::number::Unit;
use crate::scenario::sweep::Sweep;
use crate::study::Case;

/// The sweep's axis, and each of a strategy's cases with its place on it, from left to right.
pub struct Along {
    pub axis: Axis,
    places: Vec<(f64, usize)>,
}

impl Along {
    pub fn new(sweep: &Sweep) -> Self {
        let mut places: Vec<(f64, usize)> = sweep.values.iter().copied().zip(0..).collect();
        places.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (number, label) = (sweep.target.number, lower(&sweep.target.label));
        let (low, high) =
            (places.iter().map(|(x, _)| *x).find(|&x| x > 0.0).unwrap_or(0.0), places[places.len() - 1].0);
        let log = number.log && low > 0.0 && high / low > 20.0;
        // A logarithm has no 0, so that gets a place of its own, a decade to the left.
        let zero = (log && places[0].0 == 0.0).then(|| libm::exp10((libm::log10(low) + 1e-9).floor() - 1.0));
        places[0].0 = zero.unwrap_or(places[0].0);
        let axis = Axis {
            dimension: if let Unit::Quantity(dimension) = number.unit { Some(dimension) } else { None },
            log,
            zero,
            spans: vec![places[0].0, high],
            whole: number.is_whole(),
            ..Axis::new(&if label.contains(number.noun()) { label } else { format!("{label} ({})", number.noun()) })
        };
        Self { axis, places }
    }

    pub fn points(&self, case: Case, point: impl Fn(f64, Case) -> Option<Point>) -> Vec<Point> {
        self.places.iter().filter_map(|&(x, at)| point(x, Case { point: at, ..case })).collect()
    }
}

fn settled(source: &Source, quantity: Quantity, x: f64, case: Case) -> Option<Point> {
    quantity.measured(x, &Some(source.measured(case)).filter(|measured| measured.warm)?.totals.means)
}

pub fn of(source: &Source, quantity: Quantity) -> Figure {
    let Some(along) = source.study.sweep.as_ref().map(Along::new) else { return Figure::default() };
    let simulated = |case| along.points(case, |x, case| settled(source, quantity, x, case));
    let model = |case| Some(along.points(case, |x, case| Some(Point::exact(x, source.predicted(case, quantity)?))));
    Figure {
        series: source.curves(Shape::Marked, simulated, model),
        x: along.axis,
        y: quantity.axis(),
        ..Figure::default()
    }
}

/// The model's hit ratio less the simulation's: across the sweep if there is one, or else for each router.
pub fn model_error(source: &Source) -> Figure {
    let y = Axis { spans: vec![-0.01, 0.01], ..Axis::new("model − simulated hit ratio") };
    let Some(along) = source.study.sweep.as_ref().map(Along::new) else {
        let error = |case| {
            let predicted = source.prediction(case).into_iter().flat_map(|model| &model.places);
            let routers = (0..).zip(predicted.zip(&source.measured(case).totals.traffic.places));
            routers
                .filter_map(|(router, ((model, _), visits))| {
                    Some(Point::exact(f64::from(router), (*model)? - visits.hit_ratio()?))
                })
                .collect()
        };
        return Figure {
            x: super::network::router_axis(source),
            y,
            series: source.curves(Shape::Dots, error, |_| None),
            ..Figure::default()
        };
    };
    let error = |x, case| {
        let simulated = settled(source, Quantity::Hit, x, case)?;
        Some(Point { y: source.predicted(case, Quantity::Hit)? - simulated.y, ..simulated })
    };
    Figure {
        series: source.curves(Shape::Marked, |case| along.points(case, error), |_| None),
        x: along.axis,
        y,
        ..Figure::default()
    }
}
