//! Sets of families of rules: those that a caller allows, and those that a certificate rests on.

use std::fmt;
use std::str::FromStr;

use crate::kernel::families::TABLE;
use crate::kernel::flaw::{self, Flaw};

/// A set of families of rules. The paper's own are `paper`, and every certificate rests on them.
///
/// It is written as names between commas. By default it has every family, even those that a build leaves out.
///
/// ```
/// let families: crwlf_check::Families = "runs,paper".parse()?;
/// assert_eq!(families.to_string(), "paper, runs");
/// assert!(families.contains("runs") && !families.contains("cycles"));
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Families {
    /// A bit for each row of the table.
    rows: u32,
}

impl Families {
    /// Every family that this release knows.
    pub const ALL: Families = Families { rows: (1 << TABLE.len()) - 1 };
    pub(crate) const NONE: Families = Families { rows: 0 };

    /// The names of the members, `paper` first.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        TABLE.iter().enumerate().filter(move |&(row, _)| self.has(row)).map(|(_, family)| family.name)
    }

    /// Whether the family of this name is a member.
    pub fn contains(self, name: &str) -> bool {
        row_of(name).is_some_and(|row| self.has(row))
    }

    fn has(self, row: usize) -> bool {
        self.rows >> row & 1 == 1
    }

    /// Adds the family of a row and those that it uses, if all are allowed.
    pub(crate) fn admit(&mut self, row: usize, allowed: Families) -> flaw::Result<()> {
        if self.has(row) {
            return Ok(());
        }
        let used = TABLE[row].uses.iter().map(|name| row_of(name).expect("a family uses only those of the table"));
        for row in [row].into_iter().chain(used) {
            if !allowed.has(row) {
                return Flaw::NotAllowed(TABLE[row].name).reject();
            }
            self.rows |= 1 << row;
        }
        Ok(())
    }
}

fn row_of(name: &str) -> Option<usize> {
    TABLE.iter().position(|family| family.name == name)
}

impl Default for Families {
    fn default() -> Self {
        Families::ALL
    }
}

impl FromStr for Families {
    type Err = String;

    fn from_str(names: &str) -> Result<Self, String> {
        let mut families = Families::NONE;
        for name in names.split(',').map(str::trim) {
            let unknown = || format!("there is no family of rules {name:?}; there are {}", Families::ALL);
            families.rows |= 1 << row_of(name).ok_or_else(unknown)?;
        }
        Ok(families)
    }
}

impl fmt::Display for Families {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.names()).join(", "))
    }
}

impl fmt::Debug for Families {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Families({self})")
    }
}
