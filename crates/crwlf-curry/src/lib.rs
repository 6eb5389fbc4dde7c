//! Translates Curry and FlatCurry programs to CRWLF, and writes terms of the translation in Curry.
//!
//! `spec/curry.md` defines the translation. A `.curry` file needs the Curry front end on the PATH.
//!
//! ```
//! let flat = r#"Prog "Coin" [] [] [Func ("Coin", "coin") 0 Public (TCons ("Prelude", "Bool") []) (Rule []
//!     (Or (Comb ConsCall ("Prelude", "True") []) (Comb ConsCall ("Prelude", "False") [])))] []"#;
//! let translation = crwlf_curry::translate_flat("Coin.fcy", flat.as_bytes(), &["coin"])?;
//! assert!(translation.program.to_string().contains("`Coin.coin` -> true.\n`Coin.coin` -> false.\n"));
//! # Ok::<(), crwlf_curry::Error>(())
//! ```
//!
//! | Module | Job |
//! | --- | --- |
//! | `package`, `frontend`, `load`, `flat` | from files to FlatCurry modules |
//! | `specialise` | from those to first-order code, without dictionaries and with generators for free variables |
//! | `recursive`, `conjunction`, `patterns`, `binding` | recursive `let`, `&`, functional patterns, and free variables that `=:=` binds |
//! | `rules` | from that code to rewrite rules, beside those of `runtime.crwl` |
//! | `properties` | the properties of a module, and the goals that decide them |
//! | `places` | where each rule stands in the user's source |
//! | `asked`, `origin` | the goals, and the labels by which a certificate lists them |
//! | `names`, `legend`, `notation`, `written` | the names of symbols, and how terms and rules are written in Curry |

mod asked;
mod binding;
mod budget;
mod code;
mod conjunction;
mod error;
mod expr;
mod files;
mod flat;
mod frontend;
mod goal;
mod graph;
mod legend;
mod limits;
mod load;
mod names;
mod notation;
mod origin;
mod package;
mod patterns;
mod places;
pub mod properties;
mod recursive;
mod rules;
mod runtime;
mod specialise;
mod tokens;
mod translate;
mod world;
mod written;

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, panic, thread};

use crwlf_syntax::{Program, SymbolId};

use self::asked::Asked;
pub use self::asked::Goal;
use self::error::Result;
pub use self::error::{Error, ErrorKind};
use self::files::Reader;
use self::flat::Name;
pub use self::frontend::abandon;
use self::goal::Expression;
pub use self::legend::Legend;
pub use self::names::lasting_name;
pub use self::notation::{Curry, Spelling};
pub use self::origin::Origin;
pub use self::package::modules;
pub use self::places::{Call, Fork, FunctionSource, Place, Places, RuleSource, SourceFile};
pub use self::translate::RUNS_INTO_ERROR;
use self::translate::{Entry, Translated};
use self::world::Modules;
#[doc(hidden)]
pub use files::on_path;

/// The extensions of the files that [`translate`] reads.
pub const EXTENSIONS: &[&str] = &["curry", "lcurry", "fcy"];

/// Where to find modules and to keep them compiled, and what that may cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Where to look for imports that are not beside the program.
    pub include: Vec<PathBuf>,
    /// The directory for what the front end has compiled. Without one, it compiles the Prelude each time.
    pub cache: Option<PathBuf>,
    /// The origin of a certificate that the program is to be compared with.
    ///
    /// The program is then made for that one's goals, and names that origin. So it has the certificate's rules unless
    /// the source now means something else. A goal that is not among those is asked about ⊥, which nothing decides.
    pub like: Option<Origin>,
    /// Whether the origin is left to the [labels](Origin::labels) of a certificate. If not, as the older formats need,
    /// it is in the names of the program. With `like`, it is as there.
    pub labelled: bool,
    /// The most time for the front end and the translation together.
    pub timeout: Option<Duration>,
    /// The most memory for the front end, and then for the translation, in MiB. It is measured only on Linux.
    pub max_memory: Option<u64>,
    /// Whether a symbolic link below a directory of imports may be followed. By default it may.
    pub follow_links: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            include: Vec::new(),
            cache: None,
            like: None,
            labelled: false,
            timeout: None,
            max_memory: None,
            follow_links: true,
        }
    }
}

impl Options {
    /// These directories, then those of `CURRYPATH`, and the user's cache.
    pub fn from_environment(include: &[PathBuf]) -> Self {
        let path = env::var_os("CURRYPATH").unwrap_or_default();
        let further = env::split_paths(&path).filter(|directory| !directory.as_os_str().is_empty());
        Options {
            include: include.iter().cloned().chain(further).collect(),
            cache: frontend::default_cache(),
            ..Options::default()
        }
    }
}

/// A program with as much of the Curry source as its goals reach.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Translation {
    /// The rules. They mean what the source does in the pruned calculus, and in the wellfounded one.
    pub program: Program,
    /// The goals, in the order given.
    pub goals: Vec<Goal>,
    /// The functions whose calls can never be decided, each with the reason.
    pub opaque: Vec<(SymbolId, String)>,
    /// What it was made from.
    pub origin: Origin,
    /// For each of the origin's expressions, the goal that asks for its values.
    pub expressions: Vec<Goal>,
    /// How to write its terms in Curry.
    pub legend: Legend,
    /// Where its rules stand in the user's source.
    pub places: Places,
    /// What the source may expect and is not done, such as a default rule that is ignored.
    pub warnings: Vec<String>,
    /// What must be said with any result, such as that a set is listed without its duplicates.
    pub notes: Vec<String>,
}

/// Translates a `.curry`, `.lcurry` or `.fcy` file, with its imports, for some goals.
///
/// A goal is a Curry expression, or for FlatCurry the name of an operation, and may be followed by `<| {#fail}`.
///
/// # Errors
///
/// If a file cannot be read or is refused, if the front end is needed but missing, or if a goal is not well formed.
pub fn translate(path: &Path, goals: &[&str], options: &Options) -> Result<Translation> {
    let is_flat = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("fcy"));
    run(goals, options, |expressions| {
        let (load, mut reader) = (if is_flat { load::flat_curry } else { load::curry }, Reader::default());
        let (modules, operations) = load(path, expressions, options, &mut reader)?;
        Ok((modules, operations, reader.digest()))
    })
}

/// Translates one FlatCurry module that needs none of its imports. It opens no file: `name` is for messages.
///
/// # Errors
///
/// As for [`translate`].
pub fn translate_flat(name: &str, bytes: &[u8], goals: &[&str]) -> Result<Translation> {
    run(goals, &Options::default(), |expressions| {
        let module = load::parse(name, bytes)?;
        let operations = expressions.iter().map(|goal| load::operation(&module, goal)).collect::<Result<_>>()?;
        let warnings = frontend::unexpanded(&module).collect();
        Ok((Modules { loaded: vec![module], warnings, ..Modules::default() }, operations, files::digest([bytes])))
    })
}

/// Reads goals about a certificate whose source is not at hand. The program has their functions, but not their rules.
///
/// # Errors
///
/// If a goal is not well formed.
pub fn ask(origin: &Origin, goals: &[&str]) -> Result<Translation> {
    let asked = Asked::new(goals, Some(origin), origin.is_labelled)?;
    Ok(translation(translate::outline(&asked.functions)?, &asked, origin.with_goals(&asked.expressions), None))
}

/// `load` gives the modules, the operation for each expression, and the hash of the source.
fn run(
    goals: &[&str],
    options: &Options,
    load: impl FnOnce(&[Expression]) -> Result<(Modules, Vec<Name>, String)> + Send,
) -> Result<Translation> {
    let like = options.like.as_ref();
    let labelled = like.map_or(options.labelled, |origin| origin.is_labelled);
    let asked = Asked::new(goals, like, labelled)?;
    with_deep_stack(|| {
        let (modules, operations, source) = load(&asked.expressions)?;
        let own = Origin::new(source, labelled).with_goals(&asked.expressions);
        let entries =
            asked.expressions.iter().zip(&asked.functions).zip(&operations).map(|((goal, function), operation)| {
                Entry { function, operation, text: &goal.text, unknowns: goal.unknowns.len() }
            });
        let notes = (!labelled).then(|| (like.unwrap_or(&own), &own));
        let translated = translate::translate(&modules, &[], &Vec::from_iter(entries), notes)?;
        Ok(translation(translated, &asked, own, Some(&modules)))
    })
}

fn translation(translated: Translated, asked: &Asked, origin: Origin, modules: Option<&Modules>) -> Translation {
    let Translated { mut program, opaque, places } = translated;
    let (goals, expressions) = (asked.goals(&mut program), asked.evaluations(&mut program));
    let legend = Legend::new(asked.functions.iter().cloned().zip(origin.goals.iter().cloned()), modules, &places);
    let (warnings, notes) = (modules.map(|it| it.warnings.clone()).unwrap_or_default(), runtime::notes(&program));
    Translation { program, goals, opaque, origin, expressions, legend, places, warnings, notes }
}

fn with_deep_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(limits::STACK_BYTES).spawn_scoped(scope, work);
        let worker =
            worker.map_err(|cause| Error::new(format!("cannot start a thread for the translation: {cause}")))?;
        worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}
