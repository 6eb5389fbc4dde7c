//! The formats. Each sets what the explanation gives it, and knows nothing of the others or of the kinds of record.

pub mod dot;
pub mod html;
pub mod json;
pub mod latex;
pub mod text;
mod tree;
