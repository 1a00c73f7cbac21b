//! Each call works on one batch of rows, on a thread of the pool. The caller runs several at once.

use std::iter::once;
use std::ops::Range;
use std::sync::Arc;

use napi::Env;
use napi::bindgen_prelude::{Buffer, Either, Float64Array, Object, Uint32Array};
use napi_derive::napi;
use serde_json::from_str;

use super::pool::in_pool;
use crate::error::{Error, Result};
use crate::scan::{self, Plan, Rows};

#[napi]
pub struct Track(pub(super) Arc<scan::Track>);

#[napi]
pub struct Field(Arc<scan::Field>);

#[napi]
impl Track {
    #[napi(catch_unwind)]
    pub fn field(&self, encoding: String) -> napi::Result<Field> {
        let encoding = from_str(&encoding).map_err(Error::from)?;
        Ok(Field(Arc::new(scan::Field::new(self.0.clone(), encoding)?)))
    }
}

#[napi(object)]
pub struct Selected {
    pub rows: Uint32Array,
    pub decoded: u32,
}

#[napi(object)]
pub struct Strip {
    pub bytes: Buffer,
    pub codes: Option<Uint32Array>,
}

impl From<scan::Strip> for Strip {
    fn from(strip: scan::Strip) -> Self {
        Self { bytes: strip.bytes.into(), codes: strip.codes.map(Into::into) }
    }
}

#[napi(object)]
pub struct Outline {
    pub rows: Float64Array,
    pub x: Float64Array,
    pub y: Float64Array,
    pub errors: Float64Array,
    pub dropped: u32,
    pub dropped_gaps: u32,
}

impl From<scan::Outline> for Outline {
    fn from(outline: scan::Outline) -> Self {
        let all = |part: fn(&scan::Point) -> f64| {
            outline.points.iter().map(part).collect::<Vec<_>>().into()
        };
        Self {
            rows: all(|point| point.row as f64),
            x: all(|point| point.x),
            y: all(|point| point.y),
            errors: all(|point| point.error),
            dropped: outline.dropped as u32,
            dropped_gaps: outline.dropped_gaps as u32,
        }
    }
}

#[napi(object)]
pub struct Span {
    pub start: f64,
    pub count: u32,
}

/// Fields that are read together, and the plan that their rows are tested against.
#[napi]
pub struct Scan {
    fields: Arc<[Arc<scan::Field>]>,
    plan: Arc<Plan>,
}

impl Scan {
    fn check(&self, rows: Range<u64>) -> Result<Range<u64>> {
        let fits = self.fields.iter().all(|field| rows.end <= field.track.rows);
        if fits { Ok(rows) } else { Err(Error::new("the rows lie outside the dataset")) }
    }

    /// Checks the rows, and announces them to a remote file.
    fn expecting(&self, rows: Either<Float64Array, Span>) -> Result<Rows> {
        let rows = match rows {
            Either::A(list) => {
                let list: Vec<u64> = list.iter().map(|&row| row as u64).collect();
                self.check(0..list.iter().max().map_or(0, |last| last.saturating_add(1)))?;
                Rows::Listed(list)
            }
            Either::B(Span { start, count }) => {
                Rows::Span(self.check(start as u64..start as u64 + u64::from(count))?)
            }
        };
        self.fields.iter().for_each(|field| field.track.expect(rows.runs()));
        Ok(rows)
    }
}

#[napi]
impl Scan {
    #[napi(constructor, catch_unwind)]
    pub fn new(fields: Vec<&Field>, plan: String) -> napi::Result<Self> {
        let plan = from_str(&plan).map_err(Error::from)?;
        Ok(Self {
            fields: fields.iter().map(|field| field.0.clone()).collect(),
            plan: Arc::new(plan),
        })
    }

    #[napi(catch_unwind)]
    pub fn select<'env>(
        &self,
        env: &'env Env,
        start: f64,
        count: u32,
    ) -> napi::Result<Object<'env>> {
        let rows = self.check(start as u64..start as u64 + u64::from(count))?;
        self.fields.iter().for_each(|field| field.track.expect(once(rows.clone())));
        let (fields, plan) = (self.fields.clone(), self.plan.clone());
        in_pool(
            env,
            move || scan::select(&plan, &fields, rows),
            |selected| Selected { rows: selected.rows.into(), decoded: selected.decoded },
        )
    }

    #[napi(catch_unwind)]
    pub fn gather<'env>(
        &self,
        env: &'env Env,
        rows: Either<Float64Array, Span>,
    ) -> napi::Result<Object<'env>> {
        let (fields, rows) = (self.fields.clone(), self.expecting(rows)?);
        let work = move || scan::gather(&fields, &rows);
        in_pool(env, work, |strips| strips.into_iter().map(Strip::from).collect::<Vec<_>>())
    }

    #[napi(catch_unwind)]
    pub fn outline<'env>(
        &self,
        env: &'env Env,
        rows: Either<Float64Array, Span>,
        screen: String,
    ) -> napi::Result<Object<'env>> {
        let (fields, rows) = (self.fields.clone(), self.expecting(rows)?);
        in_pool(env, move || scan::outline(&fields, &rows, &from_str(&screen)?), Outline::from)
    }
}
