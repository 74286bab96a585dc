//! Lays a figure out and draws it, on any plotters backend.

use plotters::backend::DrawingBackend;
use plotters::style::text_anchor::HPos;

use super::figure::{Figure, Point, Role, Series};
use super::palette::Theme;
use super::pen::{Pen, Spot, Type};
use super::scale::Scale;
use super::{marks, names};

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
    pub(super) names: f64,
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
            (widest(&mut figure.series.iter().map(|series| &series.label)) + 2.0 * em).min((far[0] - left) * 0.36);
        let right = (far[0] - names).max(left + em);
        Self { x: x(((right - left) / (4.4 * em)) as usize), y, left, right, top, bottom, names }
    }

    pub fn across(&self, x: f64) -> f64 {
        self.left + self.x.share(x).clamp(0.0, 1.0) * (self.right - self.left)
    }

    pub fn up(&self, y: f64) -> f64 {
        self.bottom - self.y.share(y).clamp(0.0, 1.0) * (self.bottom - self.top)
    }

    pub fn spot(&self, point: &Point) -> Spot {
        [self.across(point.x), self.up(point.y)]
    }

    /// The points that have a place in this frame.
    pub fn visible(&self, series: &Series) -> Vec<Point> {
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
    let kind = Type::new(look.text * 0.9, look.theme.muted, HPos::Left);
    let mut free = frame.left;
    for (x, word) in figure.marks.iter().filter(|(x, _)| (0.0..=1.0).contains(&frame.x.share(*x))) {
        let x = frame.across(*x).floor() + 0.5;
        pen.line(&[[x, frame.top], [x, frame.bottom]], look.theme.muted, 0.45, 1.0);
        if x >= free {
            pen.text(word, [x + 3.0, frame.top + look.text * 0.6], kind);
            free = x + kind.width(word) + look.text;
        }
    }
    figure
        .series
        .iter()
        .filter(|series| series.role == Role::Simulated)
        .for_each(|series| marks::band(pen, frame, series));
    for role in [Role::Ghost, Role::Guide, Role::Simulated, Role::Model] {
        figure
            .series
            .iter()
            .filter(|series| series.role == role)
            .for_each(|series| marks::series(pen, figure, frame, series, look));
    }
    names::draw(pen, figure, frame, look);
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
        let room = if frame.x.ticks.len() > 1 {
            (frame.right - frame.left) / (frame.x.ticks.len() as f64 - 0.3)
        } else {
            f64::MAX
        };
        let small =
            Type { size: (em * room / kind(HPos::Center).width(label)).clamp(0.8 * em, em), ..kind(HPos::Center) };
        pen.text(&small.fitted(label, room + 1.0), [x, base + 1.1 * em], small);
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
