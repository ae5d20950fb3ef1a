//! Goals, and the table that holds the measurements to them.

use std::fmt;
use std::process::ExitCode;

/// The usual peak memory: of the plain list, and under `--unique` or rules.
pub const PLAIN_PEAK_MIB: f64 = 8.0;
pub const PEAK_MIB_WITH_MANY_PATTERNS: f64 = 21.0;

/// By what factor a case may be worse than its usual figure on the machine of `docs/performance.md`.
const TOLERANCE: f64 = 1.5;

#[derive(Clone, Copy)]
pub enum Goal {
    AtLeast(f64),
    AtMost(f64),
}

impl Goal {
    /// For a speed with this usual `figure`: two thirds of the figure.
    pub fn speed(figure: f64) -> Self {
        Self::AtLeast(figure / TOLERANCE)
    }

    /// For a time or a memory with this usual `figure`: 1.5 times the figure.
    pub fn cost(figure: f64) -> Self {
        Self::AtMost(figure * TOLERANCE)
    }

    pub fn is_met_by(self, figure: f64) -> bool {
        match self {
            Self::AtLeast(least) => figure >= least,
            Self::AtMost(most) => figure <= most,
        }
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::AtLeast(least) => write!(f, "≥ {}", rounded(least)),
            Self::AtMost(most) => write!(f, "≤ {}", rounded(most)),
        }
    }
}

fn rounded(figure: f64) -> String {
    let digits = if figure < 0.1 { 3 } else { 2 };
    format!("{figure:.digits$}")
}

struct Verdict {
    case: String,
    is_missed: bool,
}

/// A Markdown table, printed as it grows.
pub struct Report {
    /// A verdict for each line of the group that is running.
    verdicts: Vec<Verdict>,
    missed_twice: Vec<String>,
}

impl Report {
    pub fn new() -> Self {
        println!("| case | measured | figure | goal |\n|---|---|---|---|");
        Self { verdicts: Vec::new(), missed_twice: Vec::new() }
    }

    /// Measures a group, and once more if a case misses its goal, since one miss may be noise.
    /// Both runs draw the same inputs, and so have the same cases in the same order.
    pub fn run(&mut self, name: &str, group: fn(&mut Self)) {
        group(self);
        let first_run = std::mem::take(&mut self.verdicts);
        if !first_run.iter().any(|verdict| verdict.is_missed) {
            return;
        }
        println!("| *`{name}` once more* | | | |");
        group(self);
        let second_run = std::mem::take(&mut self.verdicts);
        for (first, second) in first_run.into_iter().zip(second_run) {
            if first.is_missed && second.is_missed {
                self.missed_twice.push(format!("{name}: {}", second.case));
            }
        }
    }

    pub fn line(&mut self, case: &str, measured: &str, figure: f64, unit: &str, goal: Goal) {
        // Only Linux tells the peak memory of a process.
        let is_unknown = figure.is_nan() && !cfg!(target_os = "linux");
        let is_missed = !is_unknown && !goal.is_met_by(figure);
        let mark = if is_missed { " **missed**" } else { "" };
        println!("| {case} | {measured} | {} {unit} | {goal}{mark} |", rounded(figure));
        self.verdicts.push(Verdict { case: case.to_owned(), is_missed });
    }

    pub fn finish(self) -> ExitCode {
        println!("\nGoals missed twice running: {}", self.missed_twice.len());
        for case in &self.missed_twice {
            println!("- {case}");
        }
        if self.missed_twice.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }
}
