//! Lays a figure out and draws it, on any plotters backend.

use plotters::backend::DrawingBackend;
use plotters::style::text_anchor::HPos;

use super::figure::{Figure, Point, Role, Series};
use super::palette::{self, Rgb, Theme};
use super::pen::{Pen, Spot, Type};
use super::scale::Scale;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    pub theme: Theme,
    /// The text size in pixels. Lines and markers grow with it.
    pub text: f64,
}

/// Where a figure's plot lies on its surface.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub x: Scale,
    pub y: Scale,
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
    /// The room to the right of the plot, for the curves' names.
    names: f64,
}

impl Frame {
    /// Fits a figure between `corner` and `far`.
    pub fn fit(figure: &Figure, corner: Spot, far: Spot, look: Look) -> Self {
        let (em, kind) = (look.text, Type::new(look.text, look.theme.text, HPos::Left));
        let (top, bottom) = (corner[1] + 0.8 * em, (far[1] - 3.3 * em).max(corner[1] + 2.0 * em));
        let points = figure.current().flat_map(|series| &series.points);
        let x = |most| Scale::fit(&figure.x, points.clone().map(|point| point.x), most, false);
        // Ghosts count toward the height, or a change could hide the very curve that it moved from.
        let heights = figure.series.iter().flat_map(|series| &series.points).map(|point| point.y);
        let y = Scale::fit(&figure.y, heights, ((bottom - top) / (2.4 * em)) as usize, true);
        let widest = |texts: &mut dyn Iterator<Item = &String>| texts.map(|text| kind.width(text)).fold(0.0, f64::max);
        let left = corner[0] + 2.4 * em + widest(&mut y.ticks.iter().map(|(_, label)| label));
        let names =
            (widest(&mut figure.series.iter().map(|series| &series.label)) + 2.0 * em).min((far[0] - left) * 0.26);
        let right = (far[0] - names).max(left + em);
        Self { x: x(((right - left) / (4.4 * em)) as usize), y, left, right, top, bottom, names }
    }

    pub fn across(&self, x: f64) -> f64 {
        self.left + self.x.share(x).clamp(0.0, 1.0) * (self.right - self.left)
    }

    pub fn up(&self, y: f64) -> f64 {
        self.bottom - self.y.share(y).clamp(0.0, 1.0) * (self.bottom - self.top)
    }

    fn spot(&self, point: &Point) -> Spot {
        [self.across(point.x), self.up(point.y)]
    }

    /// The points that have a place in this frame.
    fn visible(&self, series: &Series) -> Vec<Point> {
        let inside = |point: &&Point| {
            (-1e-9..1.0 + 1e-9).contains(&self.x.share(point.x))
                && point.y.is_finite()
                && (point.y > 0.0 || !self.y.log)
        };
        series.points.iter().filter(inside).copied().collect()
    }
}

pub fn draw<B: DrawingBackend>(pen: &mut Pen<B>, figure: &Figure, frame: &Frame, look: Look) {
    axes(pen, frame, look);
    let weight = look.text / 12.0;
    let of = |role| {
        figure
            .series
            .iter()
            .filter(move |series| series.role == role)
            .map(|series| (series, frame.visible(series), palette::strategy(series.index)))
    };
    let spots = |points: &[Point]| points.iter().map(|point| frame.spot(point)).collect::<Vec<_>>();
    for (_, points, colour) in of(Role::Ghost) {
        pen.line(&spots(&points), colour, 0.22, 1.5 * weight);
    }
    for (_, points, colour) in of(Role::Simulated) {
        let edge = |side: f64| {
            points
                .iter()
                .map(move |point| [frame.across(point.x), frame.up(point.y + side * point.margin.unwrap_or(0.0))])
        };
        pen.fill(edge(1.0).chain(edge(-1.0).rev()), colour, 0.14);
    }
    for (series, points, colour) in of(Role::Simulated) {
        let spots = spots(&points);
        pen.line(&spots, colour, 1.0, 1.9 * weight);
        // Otherwise only the head of a growing curve is marked. At the right edge its name has the marker.
        let growing = spots.last().is_some_and(|[x, _]| *x < frame.right - 6.0);
        let roomy = spots.len() as f64 * 9.0 * weight < frame.right - frame.left;
        let marked = if series.marked && roomy { 0 } else { spots.len() - usize::from(growing) };
        spots[marked..].iter().for_each(|&spot| marker(pen, series.index, spot, 3.3 * weight, colour));
    }
    for (series, points, colour) in of(Role::Model) {
        // A darker shade, so that the dashes still show where they lie on the simulation.
        let colour = palette::blend(colour, look.theme.text, 0.35);
        match spots(&points)[..] {
            [only] => marker(pen, series.index, only, 2.2 * weight, colour),
            ref spots => pen.dashed(spots, colour, 1.3 * weight, [5.0 * weight, 4.0 * weight]),
        }
    }
    names(pen, figure, frame, look);
}

fn marker<B: DrawingBackend>(pen: &mut Pen<B>, index: usize, [x, y]: Spot, radius: f64, colour: Rgb) {
    pen.fill(palette::marker(index).iter().map(|corner| [x + corner[0] * radius, y + corner[1] * radius]), colour, 1.0);
}

fn axes<B: DrawingBackend>(pen: &mut Pen<B>, frame: &Frame, Look { theme, text: em }: Look) {
    let kind = |align| Type::new(em, theme.muted, align);
    // A one-pixel line is sharp only along the middle of a row of pixels.
    let sharp = |at: f64| at.floor() + 0.5;
    for (value, label) in &frame.y.ticks {
        let y = sharp(frame.up(*value));
        pen.line(&[[frame.left, y], [frame.right, y]], theme.grid, 1.0, 1.0);
        pen.text(label, [frame.left - 0.6 * em, y], kind(HPos::Right));
    }
    let base = sharp(frame.bottom);
    pen.line(&[[frame.left, base], [frame.right, base]], theme.muted, 0.45, 1.0);
    for (value, label) in &frame.x.ticks {
        let x = sharp(frame.across(*value));
        pen.line(&[[x, base], [x, base + 0.35 * em]], theme.muted, 0.45, 1.0);
        pen.text(label, [x, base + 1.1 * em], kind(HPos::Center));
    }
    pen.text(&frame.x.title, [(frame.left + frame.right) / 2.0, base + 2.5 * em], kind(HPos::Center));
    let widest = frame.y.ticks.iter().map(|(_, label)| kind(HPos::Right).width(label)).fold(0.0, f64::max);
    let title = kind(HPos::Center).fitted(&frame.y.title, frame.bottom - frame.top + 4.0 * em);
    pen.text(
        &title,
        [frame.left - widest - 1.7 * em, (frame.top + frame.bottom) / 2.0],
        Type { upward: true, ..kind(HPos::Center) },
    );
}

/// Names each curve beside its right end, moving names apart where they would overlap.
fn names<B: DrawingBackend>(pen: &mut Pen<B>, figure: &Figure, frame: &Frame, look: Look) {
    let mut ends: Vec<(&Series, f64)> = Vec::new();
    for series in figure.current() {
        if let Some(last) =
            frame.visible(series).last().filter(|_| ends.iter().all(|(named, _)| named.label != series.label))
        {
            ends.push((series, frame.up(last.y)));
        }
    }
    ends.sort_by(|a, b| a.1.total_cmp(&b.1));
    let floor = frame.bottom + 1.5 * look.text;
    let gap = (1.15 * look.text).min((floor - frame.top) / ends.len().max(1) as f64);
    for i in 1..ends.len() {
        ends[i].1 = ends[i].1.max(ends[i - 1].1 + gap);
    }
    let mut below = if ends.len() as f64 * gap < frame.bottom - frame.top { frame.bottom } else { floor };
    for (series, y) in ends.into_iter().rev() {
        let (y, kind) = (y.min(below), Type::new(gap / 1.15, look.theme.text, HPos::Left));
        below = y - gap;
        marker(
            pen,
            series.index,
            [frame.right + 1.05 * look.text, y],
            kind.size * 0.27,
            palette::strategy(series.index),
        );
        pen.text(&kind.fitted(&series.label, frame.names - 1.7 * look.text), [frame.right + 1.7 * look.text, y], kind);
    }
}
