//! What `--stats` says: where the time and the work of the search went.

use std::time::{Duration, Instant};

use indicatif::HumanCount;
use serde_json::{Map, Value, json};

use crate::console;

pub struct Stats {
    lap_start: Instant,
    phases: Vec<(&'static str, Duration)>,
    pub search: crwlf::prove::Stats,
}

impl Stats {
    pub fn start() -> Self {
        Stats { lap_start: Instant::now(), phases: Vec::new(), search: Default::default() }
    }

    /// Ends a phase, and says how long it took.
    pub fn lap(&mut self, phase: &'static str) -> Duration {
        let time = std::mem::replace(&mut self.lap_start, Instant::now()).elapsed();
        self.phases.push((phase, time));
        time
    }

    pub fn json(&self) -> Value {
        let numbers = |pairs: &[(&str, u64)]| Map::from_iter(pairs.iter().map(|&(name, n)| (name.into(), n.into())));
        let seconds = Map::from_iter(self.phases.iter().map(|&(name, time)| (name.into(), time.as_secs_f64().into())));
        json!({"seconds": seconds, "work": numbers(&self.search.work), "counts": numbers(&self.search.counts)})
    }

    pub fn say(&self) {
        let numbers = |pairs: &[(&'static str, u64)]| {
            Vec::from_iter(pairs.iter().map(|&(name, number)| (name, HumanCount(number).to_string())))
        };
        let times = self.phases.iter().map(|&(name, time)| (name, format!("{:.3}", time.as_secs_f64()))).collect();
        let (work, counts) = (numbers(&self.search.work), numbers(&self.search.counts));
        for (title, rows) in [("seconds", times), ("steps of search", work), ("made by the search", counts)] {
            console::say(format_args!("{title}:"));
            rows.iter().for_each(|(name, value)| console::say(format_args!("  {value:>14}  {name}")));
        }
    }
}
