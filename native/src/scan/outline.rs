//! Thins out the points of a line to those that can show: the least and the most in each pixel.

use std::sync::Arc;

use serde::Deserialize;

use super::reader::Reader;
use super::{Field, Rows};
use crate::error::Result;

const ROWS_AT_ONCE: usize = 1024;

/// Where a coordinate comes from, and what its stored number is multiplied by.
#[derive(Clone, Copy, Deserialize)]
pub struct Coordinate {
    field: usize,
    factor: f64,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Screen {
    /// Without it, the row numbers.
    x: Option<Coordinate>,
    y: Coordinate,
    errors: Option<Coordinate>,
    /// Of a linear axis.
    window: [f64; 2],
    pixels: usize,
    is_log_y: bool,
    /// Up to this many points in the window, all are kept.
    most_points: usize,
}

#[derive(Clone, Copy)]
pub struct Point {
    pub row: u64,
    pub x: f64,
    pub y: f64,
    pub error: f64,
}

pub struct Outline {
    /// In the order of their rows.
    pub points: Vec<Point>,
    /// How many others lie in the window, and how many of those have no value to show.
    pub dropped: usize,
    pub dropped_gaps: usize,
}

/// The first point with the least of some measure.
#[derive(Clone, Copy)]
struct Least(f64, Option<Point>);

impl Least {
    const NONE: Self = Self(f64::INFINITY, None);

    #[inline(always)]
    fn offer(&mut self, measure: f64, point: Point) {
        if measure < self.0 {
            *self = Self(measure, Some(point));
        }
    }
}

#[derive(Clone, Copy)]
struct Pixel {
    low: Least,
    high: Least,
    gap: Option<Point>,
}

struct Thinner<'a> {
    screen: &'a Screen,
    pixels: Vec<Pixel>,
    /// Both ends of the axis, and the nearest point beyond each edge of the window.
    marks: [Least; 4],
    first: Vec<Point>,
    count: usize,
    gaps: usize,
}

impl Screen {
    fn holds(&self, x: f64) -> bool {
        x >= self.window[0] && x <= self.window[1]
    }

    fn shows(&self, y: f64) -> bool {
        y.is_finite() && (!self.is_log_y || y > 0.0)
    }
}

impl Thinner<'_> {
    fn add(&mut self, start: u64, [xs, ys, errors]: [&[f64]; 3]) {
        let Self { screen, pixels, marks: [left, right, before, after], .. } = self;
        let [low, high] = screen.window;
        // The same steps as `stepsOf` in main/engine/plot/series.ts, so that both round alike.
        let factor = pixels.len() as f64 / (high - low);

        for (row, ((&x, &y), &error)) in (start..).zip(xs.iter().zip(ys).zip(errors)) {
            let point = Point { row, x, y, error };
            if !x.is_finite() {
                continue;
            }
            left.offer(x, point);
            right.offer(-x, point);
            if !screen.holds(x) {
                if x < low {
                    before.offer(-x, point)
                } else {
                    after.offer(x, point)
                }
                continue;
            }

            let pixel = &mut pixels[(((x - low) * factor) as u32 as usize).min(screen.pixels - 1)];
            if screen.shows(y) {
                pixel.low.offer(y, point);
                pixel.high.offer(-y, point);
            } else {
                pixel.gap = Some(point);
                self.gaps += 1;
            }
            self.count += 1;
            if self.count <= screen.most_points {
                self.first.push(point);
            }
        }
    }

    fn finish(self) -> Outline {
        let Self { screen, count, gaps, .. } = self;
        let mut points = self.first;
        if count > screen.most_points {
            let picks = self.pixels.iter().flat_map(|one| [one.low.1, one.high.1, one.gap]);
            points = picks.flatten().collect();
        }
        points.extend(self.marks.iter().filter_map(|mark| mark.1));
        points.sort_unstable_by_key(|point| point.row);
        points.dedup_by_key(|point| point.row);

        let inside = points.iter().filter(|point| screen.holds(point.x));
        let dropped = count - inside.clone().count();
        let dropped_gaps = gaps - inside.filter(|point| !screen.shows(point.y)).count();
        Outline { points, dropped, dropped_gaps }
    }
}

pub fn outline(fields: &[Arc<Field>], rows: &Rows, screen: &Screen) -> Result<Outline> {
    let blank = Pixel { low: Least::NONE, high: Least::NONE, gap: None };
    let (pixels, marks) = (vec![blank; screen.pixels], [Least::NONE; 4]);
    let mut thinner = Thinner { screen, pixels, marks, first: Vec::new(), count: 0, gaps: 0 };

    let mut reader = Reader::new(fields);
    let (mut keys, mut numbers) = ([0; ROWS_AT_ONCE], [[f64::NAN; ROWS_AT_ONCE]; 3]);
    for mut run in rows.runs() {
        while !run.is_empty() {
            let end = reader.next_boundary(run.start).min(run.end);
            let count = ROWS_AT_ONCE.min((end - run.start) as usize);

            if screen.x.is_none() {
                (run.start..).zip(&mut numbers[0][..count]).for_each(|(row, x)| *x = row as f64);
            }
            for (from, out) in [screen.x, Some(screen.y), screen.errors].iter().zip(&mut numbers) {
                let &Some(Coordinate { field, factor }) = from else { continue };
                fields[field].keys(reader.values(field, run.start)?, &mut keys[..count]);
                fields[field].numbers(&keys[..count], factor, out);
            }

            thinner.add(run.start, numbers.each_ref().map(|all| &all[..count]));
            run.start += count as u64;
        }
    }
    Ok(thinner.finish())
}
