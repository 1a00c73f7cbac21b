use std::panic::{AssertUnwindSafe, catch_unwind};

use napi::Env;
use napi::bindgen_prelude::{Object, ToNapiValue};

use crate::error::{Error, Result};

/// Runs `work` off the JavaScript thread, and gives a promise of what `finish` makes of its result.
pub fn in_pool<'env, T: Send + 'static, R: ToNapiValue + 'static>(
    env: &'env Env,
    work: impl FnOnce() -> Result<T> + Send + 'static,
    finish: fn(T) -> R,
) -> napi::Result<Object<'env>> {
    let (deferred, promise) = env.create_deferred()?;
    rayon::spawn(move || {
        let outcome = catch_unwind(AssertUnwindSafe(work));
        let outcome = outcome.unwrap_or_else(|_| Err(Error::new("the chunk is damaged")));
        deferred.resolve(move |_| Ok(finish(outcome?)));
    });
    Ok(promise)
}
