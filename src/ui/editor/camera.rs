//! The mapping from the drawing's coordinates to the canvas.

use crate::network::layout::Point;

const ZOOMS: (f64, f64) = (1e-7, 8.0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// Pixels to a unit of the drawing.
    pub zoom: f64,
    /// Where the drawing's origin is on the canvas.
    pub offset: Point,
}

impl Camera {
    /// Centres the box between two corners, no larger than `largest` zoom.
    pub fn fit([low, high]: [Point; 2], size: Point, margin: Point, largest: f64) -> Self {
        let room = |axis: usize| (size[axis] - 2.0 * margin[axis]).max(20.0) / (high[axis] - low[axis]).max(1.0);
        let zoom = room(0).min(room(1)).clamp(ZOOMS.0, largest);
        Self { zoom, offset: [0, 1].map(|axis| size[axis] / 2.0 - zoom * (low[axis] + high[axis]) / 2.0) }
    }

    pub fn project(&self, point: Point) -> Point {
        [0, 1].map(|axis| point[axis] * self.zoom + self.offset[axis])
    }

    pub fn unproject(&self, spot: Point) -> Point {
        [0, 1].map(|axis| (spot[axis] - self.offset[axis]) / self.zoom)
    }

    pub fn pan(&mut self, by: Point) {
        self.offset = [0, 1].map(|axis| self.offset[axis] + by[axis]);
    }

    /// Zooms so that what is at `spot` stays there.
    pub fn zoom_at(&mut self, spot: Point, factor: f64) {
        let point = self.unproject(spot);
        self.zoom = (self.zoom * factor).clamp(ZOOMS.0, ZOOMS.1);
        self.offset = [0, 1].map(|axis| spot[axis] - point[axis] * self.zoom);
    }

    /// Pans just enough to bring a point into view.
    pub fn reveal(&mut self, point: Point, size: Point) {
        let spot = self.project(point);
        self.pan([0, 1].map(|axis| spot[axis].min(size[axis] * 0.85).max(size[axis] * 0.15) - spot[axis]));
    }
}
