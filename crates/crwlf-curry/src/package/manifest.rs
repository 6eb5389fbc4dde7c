//! `package.json`, as far as it says where modules are.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use semver::{Version, VersionReq};
use serde::Deserialize;

use crate::error::{Error, Result};
use crate::files;

pub const NAME: &str = "package.json";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Manifest {
    /// The versions that will do, for each package.
    #[serde(default)]
    pub dependencies: BTreeMap<String, String>,
    #[serde(default)]
    source_dirs: Vec<PathBuf>,
    testsuite: Option<Suites>,
    /// A module that `cypm install` writes.
    pub config_module: Option<String>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Suites {
    Many(Vec<Suite>),
    One(Suite),
}

#[derive(Deserialize)]
pub struct Suite {
    #[serde(rename = "src-dir")]
    pub directory: PathBuf,
    /// If there are none, a script runs the tests.
    #[serde(default)]
    pub modules: Vec<String>,
}

impl Manifest {
    pub fn read(root: &Path) -> Result<Self> {
        let path = root.join(NAME);
        let bytes = files::read(&path)?;
        // Older packages have their authors in Latin-1, and nothing that is read here needs more than ASCII.
        serde_json::from_str(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}')).map_err(|fault| {
            let message = fault.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
            let place = format!("{}:{}:{}", path.display(), fault.line(), fault.column());
            Error::new(format!("this is not the description of a Curry package: {cause}")).at(place)
        })
    }

    pub fn source_directories(&self) -> Vec<PathBuf> {
        if self.source_dirs.is_empty() { vec!["src".into()] } else { self.source_dirs.clone() }
    }

    pub fn suites(&self) -> &[Suite] {
        match &self.testsuite {
            Some(Suites::Many(suites)) => suites,
            Some(Suites::One(suite)) => std::slice::from_ref(suite),
            None => &[],
        }
    }
}

/// Whether a version meets a constraint such as `>= 1.2.0, < 2.0.0 || ~3.1.0`. One that cannot be read allows any.
pub fn allows(constraint: &str, version: &Version) -> bool {
    let release = Version::new(version.major, version.minor, version.patch);
    let meets = |part: &str| {
        // To cypm `^` keeps the major version, even if that is 0.
        let caret = part.trim().strip_prefix('^').and_then(|least| Version::parse(least.trim()).ok());
        match caret {
            Some(least) => release >= least && release.major == least.major,
            None => VersionReq::parse(&part.replace("~>", "~")).ok().is_none_or(|wanted| wanted.matches(&release)),
        }
    };
    constraint.split("||").any(meets)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constraints_are_those_of_cypm() {
        for (constraint, version, is_allowed) in [
            (">= 3.0.0, < 4.0.0", "3.9.1", true),
            (">= 3.0.0, < 4.0.0", "4.0.0", false),
            ("= 1.0.0 || >= 2.0.0", "2.5.0-b1", true),
            ("= 1.0.0 || >= 2.0.0", "1.0.1", false),
            ("~1.2.3", "1.3.0", false),
            ("~> 1.2.3", "1.2.9", true),
            ("^0.1.0", "0.9.0", true),
            ("^0.1.0", "1.0.0", false),
        ] {
            assert_eq!(allows(constraint, &Version::parse(version).unwrap()), is_allowed, "{constraint} {version}");
        }
    }
}
