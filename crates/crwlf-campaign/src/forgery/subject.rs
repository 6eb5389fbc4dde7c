//! Honest sources, each with goals that a user might ask.

use std::path::PathBuf;
use std::{fs, io};

use crwlf::{Goals, Request};
use tempfile::TempDir;

use super::choices::Choices;
use crate::Case;
use crate::free::Sugared;

pub struct Subject {
    pub text: String,
    pub goals: Vec<String>,
    /// Texts that are no goals, and would change the source if they were pasted into it.
    pub injections: &'static [&'static str],
    path: PathBuf,
    /// A translation reads its source from a file.
    directory: Option<TempDir>,
}

const LOCK: &str = "import Control.SetFunctions
data Key = Good | Bad | Worse
open :: Key -> Bool
open Good = True
spare :: Key
spare = Good ? Bad
";

impl Subject {
    /// One that needs no front end. `None` if its files cannot be written.
    pub fn draw(choices: &mut Choices) -> Option<Subject> {
        match choices.below(4) {
            0 | 1 => Some(Subject::with_sugar(choices.seed())),
            2 => Some(Subject::plain(choices.seed())),
            _ => Subject::flat(choices).ok(),
        }
    }

    fn native(text: String, goals: Vec<String>) -> Subject {
        let injections = &["f1. f1 -> a", "f1 where X free. f0(X) -> X", "f1 % ", "`#free`", "`?- #1`"];
        Subject { text, goals, injections, path: "honest.crwl".into(), directory: None }
    }

    fn plain(seed: u64) -> Subject {
        let mut case = Case::numbered(seed, 0);
        let goals = std::mem::take(&mut case.goals);
        Subject::native(case.to_string(), goals.iter().map(|goal| case.text(goal)).collect())
    }

    fn with_sugar(seed: u64) -> Subject {
        // Seeds of one parity have the same constructors.
        let (sugared, other) = (Sugared::draw(seed), Sugared::draw(seed ^ 2));
        let rules: String = sugared.rules.iter().map(|rule| rule.with_sugar()).collect();
        let drawn = sugared.goals.iter().chain(&other.goals).map(|goal| goal.with_sugar());
        let drawn = drawn.map(|goal| goal.trim_start_matches("?- ").trim_end_matches(".\n").to_owned());
        let fixed = ["f0(c)", "f0(X) where X free", "f3(X) where X free", "f1 <| {#fail}", "f3(a) == L where L = f1"];
        Subject::native(sugared.prelude() + &rules, drawn.chain(fixed.map(String::from)).collect())
    }

    /// Four operations on keys, and a lock that only some keys open.
    fn flat(choices: &mut Choices) -> io::Result<Subject> {
        let key = |name: &str| format!(r#"Comb ConsCall ("Lock","{name}") []"#);
        let any_key = |choices: &mut Choices| key(choices.pick(&["Good", "Bad", "Worse"]));
        let open = |argument| format!(r#"Comb FuncCall ("Lock","open") [{argument}]"#);
        let of_type = r#"(TCons ("Lock","Key") [])"#;
        let branch = |name| format!(r#"Branch (Pattern ("Lock","{name}") []) ({})"#, any_key(choices));
        let branches = ["Good", "Bad"].map(branch)[..=choices.below(2)].join(",");
        let mut functions = format!(
            r#"Func ("Lock","open") 1 Public (FuncType {of_type} {of_type}) (Rule [1] (Case Flex (Var 1) [{branches}]))"#
        );
        let names = ["first", "second", "third", "fourth"];
        for name in names {
            let body = match choices.below(3) {
                0 => open(any_key(choices)),
                1 => format!("Or ({}) ({})", any_key(choices), open(any_key(choices))),
                _ => open(format!("Or ({}) ({})", any_key(choices), any_key(choices))),
            };
            functions += &format!(r#",Func ("Lock","{name}") 0 Public {of_type} (Rule [] ({body}))"#);
        }
        let keys = ["Good", "Bad", "Worse"].map(|name| format!(r#"Cons ("Lock","{name}") 0 Public []"#)).join(",");
        let text = format!(r#"Prog "Lock" [] [Type ("Lock","Key") Public [] [{keys}]] [{functions}] []"#);
        let goals = names.iter().flat_map(|name| [name.to_string(), format!("{name} <| {{#fail}}")]).collect();
        let subject = Subject::file("Lock.fcy", text, goals, &["open", "Other.first", "first -- second"])?;
        // With a Prelude beside it, no front end is looked for.
        fs::write(subject.path.with_file_name("Prelude.fcy"), r#"Prog "Prelude" [] [] [] []"#)?;
        Ok(subject)
    }

    /// It needs the front end.
    pub fn curry() -> io::Result<Subject> {
        let goals = [
            "open Good",
            "open Bad",
            "open Bad <| {#fail}",
            "spare",
            "isEmpty (set1 open Good)",
            "isEmpty (set1 open spare)",
            "open key where key free",
        ];
        let injections = &[
            "True)\nopen Bad = (True",
            "True); open Bad = (True",
            r#"let f _'"' = () in True); open Bad = True; z = (True -- ""#,
            "open Bad {- -} ? True",
            "open Good -- Bad",
        ];
        Subject::file("Lock.curry", LOCK.into(), goals.map(String::from).into(), injections)
    }

    fn file(name: &str, text: String, goals: Vec<String>, injections: &'static [&str]) -> io::Result<Subject> {
        let directory = tempfile::tempdir()?;
        let path = directory.path().join(name);
        fs::write(&path, &text)?;
        Ok(Subject { text, goals, injections, path, directory: Some(directory) })
    }

    pub fn request<'a>(&'a self, goals: &'a [String]) -> Request<'a> {
        let mut request = Request::new(&self.path, Goals::Given(goals));
        request.bytes = self.directory.is_none().then_some(self.text.as_bytes());
        request
    }
}
