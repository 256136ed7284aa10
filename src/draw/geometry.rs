//! Shapes in the plane. The unit is a CSS pixel, and y grows upwards.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn new(x: f64, y: f64) -> Self {
        Point { x, y }
    }

    /// The unit vector at `degrees`, to two parts in a thousand. `sin` would link the maths library.
    pub fn towards(degrees: i32) -> Self {
        let sine = |degrees: i32| {
            let half = degrees.rem_euclid(180);
            let product = f64::from(half * (180 - half));
            let sign = if degrees.rem_euclid(360) < 180 { 1.0 } else { -1.0 };
            sign * 4.0 * product / (40500.0 - product)
        };
        Point::new(sine(degrees + 90), sine(degrees))
    }

    pub fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        self + other * -1.0
    }
}

impl Mul<f64> for Point {
    type Output = Point;

    fn mul(self, factor: f64) -> Point {
        Point::new(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Rect {
    pub low: Point,
    pub high: Point,
}

impl Rect {
    pub fn around(centre: Point, size: Point) -> Self {
        Rect { low: centre - size * 0.5, high: centre + size * 0.5 }
    }

    pub fn enclosing(points: impl IntoIterator<Item = Point>) -> Self {
        let rects = points.into_iter().map(|point| Rect { low: point, high: point });
        let joined = rects.reduce(|a, b| Rect {
            low: Point::new(a.low.x.min(b.low.x), a.low.y.min(b.low.y)),
            high: Point::new(a.high.x.max(b.high.x), a.high.y.max(b.high.y)),
        });
        joined.unwrap_or_default()
    }

    pub fn centre(self) -> Point {
        (self.low + self.high) * 0.5
    }

    pub fn size(self) -> Point {
        self.high - self.low
    }

    pub fn grown(self, margin: f64) -> Rect {
        Rect::around(self.centre(), self.size() + Point::new(margin, margin) * 2.0)
    }

    pub fn meets(self, other: Rect) -> bool {
        self.low.x <= other.high.x
            && other.low.x <= self.high.x
            && self.low.y <= other.high.y
            && other.low.y <= self.high.y
    }

    fn meets_segment(self, from: Point, to: Point) -> bool {
        let (along, offset, half) = (to - from, self.centre() - from, self.size() * 0.5);
        let distance = (along.x * offset.y - along.y * offset.x).abs();
        self.meets(Rect::enclosing([from, to]))
            && distance <= along.x.abs() * half.y + along.y.abs() * half.x
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Oval {
    pub centre: Point,
    pub radii: Point,
}

impl Oval {
    pub fn is_circle(self) -> bool {
        self.radii.x == self.radii.y
    }

    pub fn bounds(self) -> Rect {
        Rect::around(self.centre, self.radii * 2.0)
    }

    /// 1 on the border, and less inside.
    pub fn remoteness(self, point: Point) -> f64 {
        let offset = point - self.centre;
        Point::new(offset.x / self.radii.x, offset.y / self.radii.y).length()
    }

    /// Where a ray from the centre leaves it.
    pub fn border(self, direction: Point) -> Point {
        self.centre + direction * (1.0 / self.remoteness(self.centre + direction))
    }
}

/// A chain of cubic Bézier pieces.
#[derive(Clone, Debug)]
pub struct Curve {
    /// The start, and then three for each piece.
    controls: Vec<Point>,
    samples: Vec<Point>,
    bounds: Rect,
}

impl Curve {
    pub fn new(controls: Vec<Point>) -> Self {
        const SAMPLES_PER_PIECE: usize = 32;
        let count = controls.len() / 3 * SAMPLES_PER_PIECE;
        let mut curve = Curve { controls, samples: Vec::new(), bounds: Rect::default() };
        curve.samples = (0..=count).map(|step| curve.at(step as f64 / count as f64)).collect();
        curve.bounds = Rect::enclosing(curve.samples.iter().copied());
        curve
    }

    pub fn line(from: Point, to: Point) -> Self {
        Curve::new((0..4).map(|third| from + (to - from) * (f64::from(third) / 3.0)).collect())
    }

    pub fn controls(&self) -> &[Point] {
        &self.controls
    }

    /// Points along it, both ends included.
    pub fn samples(&self) -> &[Point] {
        &self.samples
    }

    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// `time` runs from 0 to 1.
    pub fn at(&self, time: f64) -> Point {
        let pieces = self.controls.len() / 3;
        let piece = ((time * pieces as f64) as usize).min(pieces - 1);
        let (t, p) = (time * pieces as f64 - piece as f64, &self.controls[3 * piece..]);
        let s = 1.0 - t;
        p[0] * (s * s * s)
            + p[1] * (3.0 * s * s * t)
            + p[2] * (3.0 * s * t * t)
            + p[3] * (t * t * t)
    }

    pub fn meets(&self, rect: Rect) -> bool {
        self.bounds.meets(rect)
            && self.samples.windows(2).any(|ends| rect.meets_segment(ends[0], ends[1]))
    }

    /// How far from the x axis it is at `x`, if it runs from one side to the other and passes there.
    pub fn height_at(&self, x: f64) -> Option<f64> {
        let is_rising = self.controls[0].x < self.controls[self.controls.len() - 1].x;
        let next = self.samples.partition_point(|point| (point.x < x) == is_rising);
        let (a, b) = (self.samples.get(next.checked_sub(1)?)?, self.samples.get(next)?);
        Some((a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x)).abs())
    }
}
