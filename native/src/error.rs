use std::{fmt, io};

/// A failure, with HDF5's error stack where the library raised it.
#[derive(Debug)]
pub struct Error {
    pub message: String,
    pub stack: Vec<String>,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(message: impl fmt::Display) -> Self {
        Self { message: message.to_string(), stack: Vec::new() }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::new(error)
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::new(error)
    }
}

/// A JavaScript error carries one string, so a record separator parts the message from the stack.
impl From<Error> for napi::Error {
    fn from(error: Error) -> Self {
        Self::from_reason(format!("{}\u{1e}{}", error.message, error.stack.join("\n")))
    }
}
