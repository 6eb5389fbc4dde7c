//! The limits on Curry programs. `docs/curry.md` lists them.

use std::time::Duration;

/// The most bytes in the files of one program.
pub const MAX_BYTES: u64 = 64 << 20;
/// The most modules in one program.
pub const MAX_MODULES: usize = 1000;
/// How deep FlatCurry may be nested. A list literal takes one level for each element.
pub const MAX_NESTING: usize = 50_000;
/// The most parameters, fields, local variables and enclosing `case`s at one place.
pub const MAX_SCOPE: usize = 2000;
/// The most digits in a number.
pub const MAX_DIGITS: usize = 5000;
/// The most steps of translation.
pub const MAX_WORK: u64 = 50_000_000;
/// The most time for the front end on one module.
pub const MAX_COMPILATION: Duration = Duration::from_secs(300);

/// The most copies of one operation, or generators for one type constructor. Only polymorphic recursion needs more.
pub const MAX_COPIES: usize = 256;
/// The most nodes in a type or a dictionary that a copy is made for.
pub const MAX_TYPE_SIZE: usize = 400;

/// The most types that the arguments of a property are made of.
pub const MAX_SORTS: usize = 1000;
/// The largest size up to which arguments are listed.
pub const MAX_SIZE: u32 = 100;
/// The most constructors and numbers in a counterexample.
pub const MAX_CASE: usize = 10_000;

/// The stack of the thread that translates, which recurses as deep as [`MAX_NESTING`] allows.
pub const STACK_BYTES: usize = 512 << 20;
