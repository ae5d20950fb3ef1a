//! `cargo bench [-- GROUP...]`: the release binary as a whole process, against its baselines.
//!
//! It fails if a case misses its goal twice running.
//!
//! The baselines are this same program, run with `baseline` as its first argument.

mod baselines;
mod case;
mod corners;
mod draw;
mod first_rows;
mod kinds;
mod latency;
mod library;
mod measure;
mod products;
mod random_rows;
mod rates;
mod report;
mod ruled;
mod sinks;
mod spacing;
mod throughput;

use std::env;
use std::process::ExitCode;

use report::Report;

type Group = (&'static str, fn(&mut Report));

const GROUPS: &[Group] = &[
    ("chars", throughput::chars),
    ("letters", throughput::letters),
    ("words", throughput::words),
    ("formats", throughput::formats),
    ("wordlist", throughput::wordlist),
    ("multiset", throughput::multiset),
    ("ruled", ruled::rows),
    ("kinds", kinds::rows),
    ("products", products::rows),
    ("each", kinds::each),
    ("random", kinds::random),
    ("spacing", spacing::draws),
    ("circles", kinds::circles),
    ("corners", corners::search),
    ("pipe", sinks::pipe),
    ("file", sinks::file),
    ("overheads", sinks::overheads),
    ("library", library::rows),
    ("start-up", latency::start_up),
    ("jumps", latency::jumps),
    ("long-sample", latency::long_sample),
    ("stats", latency::stats),
    ("rules", latency::rules),
    ("first-rows", first_rows::answers),
    ("random-rows", random_rows::draws),
    ("covers", latency::covers),
    ("product-jumps", products::jumps),
    ("product-covers", products::covers),
];

fn main() -> ExitCode {
    let args: Vec<String> = env::args().skip(1).collect();
    if let Some(("baseline", rest)) = args.split_first().map(|(first, rest)| (first.as_str(), rest))
    {
        baselines::run(rest).expect("the baseline's output is read to its end");
        return ExitCode::SUCCESS;
    }
    // `cargo test --all-targets` runs this too, unoptimised and without the flag.
    if !args.iter().any(|arg| arg == "--bench") {
        return ExitCode::SUCCESS;
    }
    let chosen: Vec<&String> = args.iter().filter(|arg| !arg.starts_with('-')).collect();
    let names: Vec<&str> = GROUPS.iter().map(|&(name, _)| name).collect();
    assert!(chosen.iter().all(|name| names.contains(&name.as_str())), "the groups are {names:?}");
    println!("Words and rules are drawn with PERMGEN_BENCH_SEED={}\n", *draw::SEED);
    let mut report = Report::new();
    for &(name, group) in GROUPS {
        if chosen.is_empty() || chosen.iter().any(|chosen| *chosen == name) {
            report.run(name, group);
        }
    }
    report.finish()
}
