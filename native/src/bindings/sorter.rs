use std::convert::identity;
use std::sync::Arc;

use napi::Env;
use napi::bindgen_prelude::{Buffer, Float64Array, Object};
use napi_derive::napi;

use super::pool::in_pool;
use crate::error::Error;
use crate::sorter;

#[napi(object)]
pub struct Sorted {
    pub bytes: Buffer,
    pub numbers: Float64Array,
}

#[napi]
pub struct Sorter(Arc<sorter::Sorter>);

#[napi]
impl Sorter {
    #[napi(constructor, catch_unwind)]
    pub fn new(order: String) -> napi::Result<Self> {
        let order = serde_json::from_str(&order).map_err(Error::from)?;
        Ok(Self(Arc::new(sorter::Sorter::new(order)?)))
    }

    #[napi]
    pub fn add<'env>(
        &self,
        env: &'env Env,
        records: &[u8],
        first: f64,
    ) -> napi::Result<Object<'env>> {
        let (sorter, records) = (self.0.clone(), records.to_vec());
        in_pool(env, move || sorter.add(&records, first as u64), identity)
    }

    #[napi]
    pub fn take<'env>(&self, env: &'env Env, count: u32) -> napi::Result<Object<'env>> {
        let sorter = self.0.clone();
        let finish = |(bytes, numbers): (Vec<u8>, Vec<f64>)| Sorted {
            bytes: bytes.into(),
            numbers: numbers.into(),
        };
        in_pool(env, move || sorter.take(count as usize), finish)
    }

    #[napi]
    pub fn close(&self) {
        self.0.clear();
    }
}
