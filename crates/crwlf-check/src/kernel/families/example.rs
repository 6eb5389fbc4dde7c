//! A family that only the tests have, to show how one makes a kind of statement of its own.

use super::{Family, Rules};
use crate::format::VERSION_3;
use crate::kernel::derivation::{Assertion, Derivation};
use crate::kernel::flaw::{Found, Result, ensure};
use crate::kernel::statement::TermId;

const TAG: u32 = 250;

pub(super) const ROW: Family = Family {
    name: "example",
    start: Some(|_| Ok(Box::new(Example))),
    version: VERSION_3,
    records: &[(TAG, "an example")],
    uses: &[],
};

struct Example;

impl Rules for Example {
    /// The only field is the distance to a step about a term, which must hold nothing but constructors.
    fn check(&mut self, d: &mut Derivation, _: u32) -> Result<()> {
        let t = d.read_about()?;
        ensure(d.terms.is_ground(t), "a ground term", || Found::Term(t))?;
        d.terms.budget.push(&mut d.assertions, Box::new(Ground(t)))
    }
}

struct Ground(TermId);

impl Assertion for Ground {
    fn print(&self, term: &dyn Fn(TermId) -> String) -> String {
        format!("{} is ground", term(self.0))
    }
}

mod tests {
    use super::TAG;
    use crate::format::{FAIL, MAGIC, Program, Step, TRUE, append};
    use crate::{Options, check, check_with};

    /// A step about a constant, the record, and no statement.
    fn file(version: u32, constructor: u32) -> Vec<u8> {
        let (mut bytes, step) = (MAGIC.to_vec(), Step::Rule3 { constructor, premises: vec![0u32; 0] });
        append(&mut bytes, &(version, Program::default(), [0u32, 0, 2], step, [TAG, 1, 0, 0]));
        bytes
    }

    #[test]
    fn an_assertion_is_claimed_and_is_no_step() {
        let checked = check(&file(3, TRUE)).unwrap();
        assert_eq!(Vec::from_iter(checked.print_assertions(80)), ["true is ground"]);
        assert_eq!((checked.steps(), checked.statements()), (1, &[][..]));
        assert_eq!(checked.rests_on().to_string(), "paper, example");
    }

    #[test]
    fn its_row_names_it_and_gives_its_version() {
        let error = |bytes: Vec<u8>, allow: &str| {
            check_with(&bytes, Options { allow: allow.parse().unwrap(), ..Options::default() }).unwrap_err().to_string()
        };
        assert_eq!(error(file(3, FAIL), "paper,example"), "step 1, in an example: expected a ground term, found #fail");
        assert!(error(file(2, TRUE), "paper,example").ends_with("no step has the tag 250"));
        assert!(error(file(3, TRUE), "paper,runs").ends_with("`example`, which --allow does not list"));
    }
}
