//! Each call works on one block, given as JSON, on a thread of the pool.

use std::convert::identity;
use std::sync::Arc;

use napi::Env;
use napi::bindgen_prelude::{Buffer, Float64Array, Object};
use napi_derive::napi;
use serde_json::from_str;

use super::pool::in_pool;
use crate::chunks::{self, Pipeline};
use crate::error::Error;

#[napi]
pub struct Grid(pub(super) Arc<chunks::Grid>);

#[napi]
pub struct Encoder(pub(super) Arc<chunks::Encoder>);

/// Writing empties it, since JavaScript's collector does not know how much it holds.
#[napi]
pub struct Chunks(pub(super) chunks::Chunks);

impl Grid {
    fn expecting(&self, block: &str) -> Result<(Arc<chunks::Grid>, chunks::Block), Error> {
        let block = from_str(block)?;
        self.0.expect(&block);
        Ok((self.0.clone(), block))
    }
}

#[napi]
impl Grid {
    #[napi(getter)]
    pub fn written(&self) -> f64 {
        self.0.pieces.count() as f64
    }

    #[napi(getter)]
    pub fn can_decode(&self) -> bool {
        self.0.pipeline.is_some()
    }

    #[napi]
    pub fn corners(&self) -> Float64Array {
        self.0.pieces.corners().iter().map(|&at| at as f64).collect::<Vec<_>>().into()
    }

    #[napi]
    pub fn raw<'env>(&self, env: &'env Env, block: String) -> napi::Result<Object<'env>> {
        let (grid, block) = self.expecting(&block)?;
        in_pool(env, move || grid.raw(&block), Chunks)
    }

    #[napi]
    pub fn read<'env>(&self, env: &'env Env, block: String) -> napi::Result<Object<'env>> {
        let (grid, block) = self.expecting(&block)?;
        in_pool(env, move || grid.read(&block), Buffer::from)
    }

    #[napi]
    pub fn is_same<'env>(
        &self,
        env: &'env Env,
        other: &Grid,
        block: String,
        is_alike: bool,
    ) -> napi::Result<Object<'env>> {
        let (grid, other) = (self.0.clone(), other.0.clone());
        in_pool(env, move || grid.is_same(&other, &from_str(&block)?, is_alike), identity)
    }
}

#[napi]
impl Encoder {
    #[napi]
    pub fn encode<'env>(
        &self,
        env: &'env Env,
        block: String,
        bytes: &[u8],
    ) -> napi::Result<Object<'env>> {
        let (encoder, bytes) = (self.0.clone(), bytes.to_vec());
        in_pool(env, move || encoder.encode(&from_str(&block)?, &bytes), Chunks)
    }

    #[napi]
    pub fn recode<'env>(
        &self,
        env: &'env Env,
        block: String,
        grid: &Grid,
    ) -> napi::Result<Object<'env>> {
        let (encoder, grid) = (self.0.clone(), grid.0.clone());
        let work = move || {
            let block = from_str(&block)?;
            encoder.encode(&block, &grid.read(&block)?)
        };
        in_pool(env, work, Chunks)
    }
}

/// `filters` is a list of pairs: an id and its parameters.
#[napi]
pub fn try_filters<'env>(
    env: &'env Env,
    filters: String,
    chunk: &[u8],
) -> napi::Result<Object<'env>> {
    let chunk = chunk.to_vec();
    let work = move || {
        let pipeline = Pipeline::of(from_str::<Vec<_>>(&filters)?);
        let pipeline = pipeline.ok_or_else(|| Error::new("a filter is unknown"))?;
        Ok(serde_json::to_string(&chunks::trial(&pipeline, chunk)?)?)
    };
    in_pool(env, work, identity)
}
