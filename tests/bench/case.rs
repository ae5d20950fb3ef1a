//! A command that is timed on an input and a rules file of its own.

use std::fs;

use crate::draw::Draw;
use crate::measure::{Job, Sink, medians};

const ROUNDS: usize = 3;

/// A command: its flags, the lines of its input, and those of its rules file.
pub struct Case {
    pub name: String,
    pub flags: String,
    pub input: Vec<String>,
    pub rules: Vec<String>,
}

impl Case {
    /// The median time of a few runs.
    pub fn seconds(&self) -> f64 {
        let folder = tempfile::tempdir().expect("a scratch folder");
        let [input_path, rules_path] = ["input", "rules"].map(|name| folder.path().join(name));
        fs::write(&input_path, self.input.join("\n")).expect("the input is saved");
        fs::write(&rules_path, self.rules.join("\n")).expect("the rules are saved");
        let job = Job::permgen(&self.flags).arg("-i").arg(&input_path.to_string_lossy());
        let job = job.arg("--rules").arg(&rules_path.to_string_lossy());
        medians(&[job], ROUNDS, |job| job.seconds(Sink::Null))[0]
    }
}

/// The rules are read off a hidden seating, so some row keeps them. Groups may overlap.
pub fn wedding(draw: &mut Draw, flags: &str, guests: usize, groups: usize, feuds: usize) -> Case {
    let input = draw.words(guests, 4..=8);
    let hidden = draw.list(&input, guests);
    let mut rules: Vec<String> = Vec::new();
    for _ in 0..groups {
        let (first, size) = (draw.number(0..=guests - 4), draw.number(2..=4));
        rules.push(format!("together {}", hidden[first..first + size].join(" ")));
    }
    for _ in 0..feuds {
        let first = draw.number(1..=guests - 3);
        let second = draw.number(first + 2..=guests - 1);
        rules.push(format!("apart {} {}", hidden[first], hidden[second]));
    }
    let name = format!("{guests} guests, {} rules", rules.len());
    Case { name, flags: flags.into(), input, rules }
}

/// The first row of a table that numbers these `values`.
pub fn table(name: &str, fields: &str, values: Vec<String>, rules: &[&str]) -> Case {
    let records = values.iter().enumerate().map(|(number, values)| format!("{number},{values}"));
    Case {
        name: name.into(),
        flags: "-n 1 -I table".into(),
        input: [format!("number,{fields}")].into_iter().chain(records).collect(),
        rules: rules.iter().map(|&rule| rule.into()).collect(),
    }
}
