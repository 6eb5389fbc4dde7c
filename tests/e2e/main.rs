//! End-to-end tests of the `crwlf-cert` binary.
//!
//! With `UPDATE_EXPECTED=1` they first rewrite `certificates/`, and the output shown in the README and the tutorial.

mod support;

mod audit;
mod cases;
mod causes;
mod certificates;
mod check;
mod claims;
mod costly;
mod curry;
mod cycles;
mod denote;
mod failures;
mod families;
mod files;
mod flatcurry;
mod formats;
mod free;
mod frontend;
mod frozen;
mod fuzz;
mod induction;
mod infinite;
mod interface;
mod limits;
mod manual;
mod packages;
mod produce;
mod rec;
mod released;
mod scale;
mod search;
mod show;
mod verified;
mod verify;
