//! Why a batch fails, or a protocol can't be built.

use noisy_codes::CodeError;
use noisy_codes::ring::NotAnElement;
use ot_hybrid::ot::OtError;

/// A message that no honest party would have sent, or an instance that was misused.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InnerError {
    /// A message holds something that is no ring element.
    #[error(transparent)]
    Label(#[from] NotAnElement),
    /// A key, ciphertext or other part of a message is out of range.
    #[error("malformed {0}")]
    Malformed(&'static str),
    /// A message or buffer has the wrong size.
    #[error("a message has {found} bytes instead of {expected}")]
    Length {
        /// The size that [`cost`](crate::ProductSharing::cost) gives.
        expected: usize,
        /// The size found.
        found: usize,
    },
    /// The protocol can't run over this ring, at this level or on this batch.
    #[error("{0}")]
    Unsupported(String),
}

impl From<CodeError> for InnerError {
    fn from(error: CodeError) -> Self {
        Self::Unsupported(error.to_string())
    }
}

impl From<OtError> for InnerError {
    fn from(error: OtError) -> Self {
        match error {
            OtError::Length { expected, found, .. } => Self::Length { expected, found },
            other => Self::Unsupported(other.to_string()),
        }
    }
}
