//! What a campaign found. The report depends on the cases alone, not on how they were divided.

use serde::{Deserialize, Serialize};

use crate::findings::{Findings, Origin, RECORDS};
use crate::{Property, Shard};

/// How many counterexamples to one property are kept: those that come first in the campaign.
pub(crate) const KEPT: usize = 3;

/// The sums over the cases of a campaign.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The seed of the campaign.
    pub seed: u64,
    /// How many cases were examined.
    pub cases: u64,
    /// The cases in which a proof of `e ◁ {F}` was compared with the enumerator.
    pub failures_checked: u64,
    /// Of those, the cases in which a rule of the failing call matched, and failed in a condition or its body.
    pub failures_beyond_clash: u64,
    /// Of those, the cases in which the enumerator met no bound.
    pub failures_uncut: u64,
    /// The cases in which the checker evaluated a call of a function with nine rules or more, which it does by a trie.
    #[serde(default)]
    pub wide: u64,
    /// The forged certificates that the checker accepted, and that were read beside an honest source.
    #[serde(default)]
    pub forgeries: u64,
    /// Their claims that came out as checked, and were held against that source.
    #[serde(default)]
    pub forged_claims: u64,
    /// The goals that a campaign on Curry drew.
    #[serde(default)]
    pub curry_goals: u64,
    /// Of those, the goals of which the prover and the interpreter both found all values, and the same.
    #[serde(default)]
    pub curry_goals_agreed: u64,
    /// The first three for each property, shrunk.
    pub counterexamples: Vec<Counterexample>,
    /// The shards that were run, in order.
    pub shards: Vec<Shard>,
    /// One entry for each property that this kind of campaign tests, in the order of [`Property::ALL`].
    pub properties: Vec<PropertyCount>,
    /// The 14 rules of Table 2, then the 6 of Table 1.
    pub rules: Vec<RuleCount>,
    /// The kinds of record that format version 2 adds.
    #[serde(default)]
    pub records: Vec<RecordCount>,
}

/// A case that breaks a property.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// The property.
    pub property: Property,
    /// The position in the campaign of the case that it was shrunk from.
    pub case: u64,
    /// The statements that break the property.
    pub detail: String,
    /// The shrunk case, as `.crwl` text. In a campaign on Curry it is a module with the goal `main`.
    pub source: String,
    /// The seed for [`Case::new`](crate::Case::new) that replays it.
    pub seed: u64,
}

/// How a property fared.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PropertyCount {
    /// The property.
    pub name: Property,
    /// The cases in which its premise held.
    pub premise_held: u64,
    /// The cases that broke it.
    pub violated: u64,
}

/// How many steps of accepted certificates used a rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RuleCount {
    /// 1 or 2.
    pub table: u8,
    /// The number of the rule in its table.
    pub rule: u8,
    /// In the prover's certificates.
    pub proved: u64,
    /// In random derivations.
    pub drawn: u64,
}

/// How many records of a kind accepted certificates had.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RecordCount {
    /// What the format calls them.
    pub name: String,
    /// In the prover's certificates.
    pub proved: u64,
    /// In random derivations.
    pub drawn: u64,
}

/// Why two reports are not parts of one campaign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum MergeError {
    #[error("the seeds {0} and {1} differ")]
    Seeds(u64, u64),
    #[error("the shards {0} and {1} are not of the same split")]
    Splits(Shard, Shard),
    #[error("the shard {0} is given twice")]
    Repeated(Shard),
    #[error("the reports count different properties or rules")]
    Tables,
}

impl PropertyCount {
    fn new(name: Property) -> Self {
        PropertyCount { name, premise_held: 0, violated: 0 }
    }
}

impl Report {
    pub(crate) fn new(seed: u64, shard: Shard) -> Report {
        let rules = (1..=14).map(|rule| (2, rule)).chain((1..=6).map(|rule| (1, rule)));
        Report {
            seed,
            cases: 0,
            failures_checked: 0,
            failures_beyond_clash: 0,
            failures_uncut: 0,
            wide: 0,
            forgeries: 0,
            forged_claims: 0,
            curry_goals: 0,
            curry_goals_agreed: 0,
            counterexamples: Vec::new(),
            shards: vec![shard],
            properties: Property::ALL
                .iter()
                .copied()
                .filter(|&it| it != Property::Translation)
                .map(PropertyCount::new)
                .collect(),
            rules: rules.map(|(table, rule)| RuleCount { table, rule, proved: 0, drawn: 0 }).collect(),
            records: RECORDS.map(|name| RecordCount { name: name.into(), proved: 0, drawn: 0 }).into(),
        }
    }

    pub(crate) fn for_curry(seed: u64, shard: Shard) -> Report {
        let properties = [Property::NoPanic, Property::Claims, Property::Translation].map(PropertyCount::new).into();
        Report { properties, rules: Vec::new(), records: Vec::new(), ..Report::new(seed, shard) }
    }

    /// Whether it is the report of [`Campaign::run_curry`](crate::Campaign::run_curry).
    pub fn is_of_curry(&self) -> bool {
        self.properties.iter().any(|count| count.name == Property::Translation)
    }

    /// Counts a case. Cases must come in order. Its counterexamples have no source until they are shrunk.
    pub(crate) fn count(&mut self, case: u64, findings: &Findings) {
        self.cases += 1;
        self.failures_checked += u64::from(findings.held(Property::Theorem2));
        self.failures_beyond_clash += u64::from(findings.failure_beyond_clash);
        self.failures_uncut += u64::from(findings.failure_uncut);
        self.wide += u64::from(findings.is_wide);
        self.forgeries += findings.forgeries;
        self.forged_claims += findings.forged_claims;
        self.curry_goals += findings.goals;
        self.curry_goals_agreed += findings.goals_agreed;
        for count in &mut self.properties {
            count.premise_held += u64::from(findings.held(count.name));
            if let Some(violation) = findings.violation(count.name) {
                count.violated += 1;
                if count.violated <= KEPT as u64 {
                    let (property, detail) = (count.name, violation.detail.clone());
                    self.counterexamples.push(Counterexample {
                        property,
                        case,
                        detail,
                        source: String::new(),
                        seed: 0,
                    });
                }
            }
        }
        for (count, uses) in self.rules.iter_mut().zip(findings.rules) {
            count.proved += uses[Origin::Prover as usize];
            count.drawn += uses[Origin::Model as usize];
        }
        for (count, uses) in self.records.iter_mut().zip(findings.records) {
            count.proved += uses[Origin::Prover as usize];
            count.drawn += uses[Origin::Model as usize];
        }
    }

    /// Adds the report of other shards. All shards together give what one run would have.
    pub fn merge(&mut self, other: Report) -> Result<(), MergeError> {
        if self.seed != other.seed {
            return Err(MergeError::Seeds(self.seed, other.seed));
        }
        let tables = |report: &Report| -> (Vec<_>, Vec<_>, Vec<_>) {
            (
                report.properties.iter().map(|p| p.name).collect(),
                report.rules.iter().map(|r| (r.table, r.rule)).collect(),
                report.records.iter().map(|r| r.name.clone()).collect(),
            )
        };
        if tables(self) != tables(&other) {
            return Err(MergeError::Tables);
        }
        for &theirs in &other.shards {
            match self.shards.iter().find(|ours| ours.count() != theirs.count() || **ours == theirs) {
                Some(&ours) if ours == theirs => return Err(MergeError::Repeated(ours)),
                Some(&ours) => return Err(MergeError::Splits(ours, theirs)),
                None => {}
            }
        }
        self.shards.extend(&other.shards);
        self.shards.sort();
        self.add(other);
        Ok(())
    }

    /// Adds the counts of other cases.
    pub(crate) fn add(&mut self, other: Report) {
        let add = |sum: &mut u64, more: u64| *sum = sum.saturating_add(more);
        add(&mut self.cases, other.cases);
        add(&mut self.failures_checked, other.failures_checked);
        add(&mut self.failures_beyond_clash, other.failures_beyond_clash);
        add(&mut self.failures_uncut, other.failures_uncut);
        add(&mut self.wide, other.wide);
        add(&mut self.forgeries, other.forgeries);
        add(&mut self.forged_claims, other.forged_claims);
        add(&mut self.curry_goals, other.curry_goals);
        add(&mut self.curry_goals_agreed, other.curry_goals_agreed);
        for (ours, theirs) in self.properties.iter_mut().zip(other.properties) {
            add(&mut ours.premise_held, theirs.premise_held);
            add(&mut ours.violated, theirs.violated);
        }
        for (ours, theirs) in self.rules.iter_mut().zip(other.rules) {
            add(&mut ours.proved, theirs.proved);
            add(&mut ours.drawn, theirs.drawn);
        }
        for (ours, theirs) in self.records.iter_mut().zip(other.records) {
            add(&mut ours.proved, theirs.proved);
            add(&mut ours.drawn, theirs.drawn);
        }
        self.counterexamples.extend(other.counterexamples);
        self.counterexamples.sort_by_key(|found| (found.property, found.case));
        let groups = self.counterexamples.chunk_by(|a, b| a.property == b.property);
        self.counterexamples = groups.flat_map(|group| group.iter().take(KEPT)).cloned().collect();
    }
}
