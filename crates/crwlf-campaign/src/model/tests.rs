//! The model on examples of the paper.
