//! In the SVG of a row, no text touches anything, no arrow passes through a state, and nothing is cut off.

use myhill::Format;
use proptest::prelude::*;

use crate::oracle::{Model, models};
use crate::{config, load, written};

type Point = [f64; 2];

/// A centre, and half the width and the height.
struct Extent(Point, Point);

impl Extent {
    fn offsets(&self, point: Point) -> Point {
        [0, 1].map(|axis| (point[axis] - self.0[axis]).abs() / self.1[axis])
    }

    fn holds(&self, point: Point) -> bool {
        self.offsets(point).iter().all(|&offset| offset < 1.0)
    }

    /// 1 on the ellipse that it encloses.
    fn radius_at(&self, point: Point) -> f64 {
        let [x, y] = self.offsets(point);
        x.hypot(y)
    }

    fn corners(&self) -> [Point; 4] {
        let Extent([x, y], [dx, dy]) = *self;
        [[x - dx, y - dy], [x + dx, y - dy], [x - dx, y + dy], [x + dx, y + dy]]
    }
}

fn points_along(path: &str) -> Vec<Point> {
    let numbers: Vec<f64> =
        path.split(['M', 'C', ',', ' ']).filter_map(|n| n.parse().ok()).collect();
    let at = |t: f64| {
        let weights =
            [(1.0 - t).powi(3), 3.0 * (1.0 - t).powi(2) * t, 3.0 * (1.0 - t) * t * t, t.powi(3)];
        [0, 1]
            .map(|axis| (0..4).map(|control| weights[control] * numbers[2 * control + axis]).sum())
    };
    (0..=1000).map(|step| at(f64::from(step) / 1000.0)).collect()
}

fn check(source: &str, arrows: usize) {
    let automaton = load("n.myh", source);
    let svg = written(&automaton, Format::Svg);
    let svg = roxmltree::Document::parse(&svg).expect("it is XML");
    let all = |tag: &'static str| svg.descendants().filter(move |node| node.has_tag_name(tag));
    let number = |node: roxmltree::Node, keys: &[&str]| -> f64 {
        keys.iter().find_map(|&key| node.attribute(key)?.parse().ok()).expect("a number")
    };
    let half = ["width", "height"].map(|key| number(svg.root_element(), &[key]) / 2.0);
    let page = Extent(half, half);
    let rings: Vec<Extent> = all("circle")
        .chain(all("ellipse"))
        .map(|ring| {
            Extent(
                ["cx", "cy"].map(|key| number(ring, &[key])),
                ["rx", "ry"].map(|key| number(ring, &[key, "r"])),
            )
        })
        .collect();
    // Helvetica's letters are at most 7.8 wide at this size, and its comma and space 3.9.
    let texts: Vec<Extent> = all("text")
        .map(|text| {
            let widths = text
                .text()
                .unwrap_or_default()
                .chars()
                .map(|c| if c.is_alphanumeric() { 7.8 } else { 3.9 });
            Extent(
                [number(text, &["x"]), number(text, &["y"]) - 4.0],
                [widths.sum::<f64>() / 2.0, 6.5],
            )
        })
        .collect();
    let paths: Vec<Vec<Point>> =
        all("path").filter_map(|path| path.attribute("d")).map(points_along).collect();
    assert_eq!(paths.len(), arrows);

    assert!(rings.iter().chain(&texts).flat_map(Extent::corners).all(|corner| page.holds(corner)));
    for &point in paths.iter().flatten() {
        assert!(page.holds(point), "an arrow is cut off at {point:?}");
        assert!(
            rings.iter().all(|ring| ring.radius_at(point) > 0.98),
            "an arrow is in a state at {point:?}"
        );
        assert!(!texts.iter().any(|text| text.holds(point)), "an arrow is in a text at {point:?}");
    }
    for (index, text) in texts.iter().enumerate() {
        let is_apart = |other: &Extent| {
            (0..2).any(|axis| (text.0[axis] - other.0[axis]).abs() > text.1[axis] + other.1[axis])
        };
        assert!(texts[..index].iter().all(is_apart), "two texts meet at {:?}", text.0);
        let is_within =
            |ring: &Extent| text.corners().iter().any(|&corner| ring.radius_at(corner) < 1.0);
        assert_eq!(rings.iter().any(is_within), index < automaton.state_count(), "at {:?}", text.0);
    }
}

fn arrows(model: &Model) -> usize {
    model
        .moves
        .iter()
        .map(|&(from, _, to)| (from, to))
        .collect::<std::collections::BTreeSet<_>>()
        .len()
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn nothing_overlaps_in_an_nfa(model in models(15, "abcdeg"), second_start in 0..3usize, has_long_names: bool) {
        let mut source = model.to_source("a-g").replace("start 0", &format!("start 0, {second_start}"));
        if has_long_names {
            source = source.replace('1', "one_and_").replace("a ->", "acknowledge ->");
        }
        check(&source, arrows(&model) + 1 + usize::from(second_start > 0));
    }

    #[test]
    fn nothing_overlaps_in_a_complete_dfa(states in 1..=15usize, symbols in 1..=4usize, seed: u64) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let cells = (0..states).flat_map(|from| ('a'..).take(symbols).map(move |symbol| (from, symbol)));
        let moves = cells.map(|(from, symbol)| (from, Some(symbol), rng.usize(..states))).collect();
        let model = Model { finals: [0].into(), moves };
        check(&model.to_source("a-d"), arrows(&model) + 1);
    }
}
