//! How fast rows stream under rules.

use crate::draw::Draw;
use crate::measure::Goal::{AtLeast, AtMost};
use crate::measure::{Job, Report};
use crate::rates::{Load, race};

/// Each rule with drawn operands, and how many times the byte loop it should run at.
fn rules(draw: &mut Draw, elements: &[String]) -> Vec<(Vec<String>, f64)> {
    let rule = |flag: &str, operands: Vec<String>| [vec![format!("--{flag}")], operands].concat();
    let mut rules =
        vec![(rule("before", draw.list(elements, 2)), 10.0), (rule("derange", Vec::new()), 10.0)];
    for places in [1..=6, 7..=12] {
        let operands = [vec![draw.number(places).to_string()], draw.list(elements, 1)].concat();
        rules.push((rule("fix", operands), 10.0));
    }
    for flag in ["chain", "together", "apart"] {
        rules.extend(
            [3, 4].map(|names| (rule(flag, vec![draw.list(elements, names).join(" ")]), 1.0)),
        );
    }
    rules
}

pub fn rows(report: &mut Report) {
    let mut draw = Draw::new();
    let (chars, words) = (('a'..='l').map(String::from).collect::<Vec<_>>(), draw.words(12, 4..=8));
    for (name, elements, args, baseline) in [
        ("chars", &chars, format!("-c {}", chars.concat()), Load::byte_loop()),
        (
            "words",
            &words,
            format!("-n 40_000_000 {}", words.join(" ")),
            Load::crate_loop("text", &words),
        ),
    ] {
        let load = |(rule, goal): (Vec<String>, f64)| {
            let job = rule.iter().fold(Job::permgen(&args), |job, word| job.arg(word));
            let goal = if name == "chars" { goal } else { 1.0 };
            (Load::permgen(&format!("{name}, `{}`", rule.join(" ")), job), AtLeast(goal))
        };
        let loads: Vec<_> = rules(&mut draw, elements).into_iter().map(load).collect();
        race(report, &baseline, &loads);
        let memory =
            loads.iter().map(|(load, _)| load.job.bytes_and_memory().1).fold(0.0, f64::max);
        report.line(
            &format!("{name} under rules, peak memory"),
            "the most of these",
            memory,
            "MiB",
            AtMost(32.0),
        );
    }
}
