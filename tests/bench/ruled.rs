//! How fast rows stream under rules.

use crate::draw::Draw;
use crate::measure::Job;
use crate::rates::{Load, race};
use crate::report::{Goal, PEAK_MIB_WITH_MANY_PATTERNS, Report};

/// Each rule with drawn operands, and its goal on characters, against the byte loop.
fn rules(draw: &mut Draw, elements: &[String]) -> Vec<(Vec<String>, Goal)> {
    let rule = |flag: &str, operands: Vec<String>| [vec![format!("--{flag}")], operands].concat();
    let mut rules = vec![
        (rule("before", draw.list(elements, 2)), Goal::speed(19.0)),
        (rule("derange", Vec::new()), Goal::speed(9.5)),
    ];
    for places in [1..=6, 7..=12] {
        let operands = [vec![draw.number(places).to_string()], draw.list(elements, 1)].concat();
        rules.push((rule("fix", operands), Goal::speed(19.0)));
    }
    for (flag, figure) in [("chain", 9.5), ("together", 6.3), ("apart", 6.3)] {
        rules.extend([3, 4].map(|names| {
            (rule(flag, vec![draw.list(elements, names).join(" ")]), Goal::speed(figure))
        }));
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
        let load = |(rule, goal): (Vec<String>, Goal)| {
            let job = rule.iter().fold(Job::permgen(&args), |job, word| job.arg(word));
            let goal = if name == "chars" { goal } else { Goal::speed(8.9) };
            (Load::permgen(&format!("{name}, `{}`", rule.join(" ")), job), goal)
        };
        let loads: Vec<_> = rules(&mut draw, elements).into_iter().map(load).collect();
        race(report, &baseline, &loads);
        let memory = loads.iter().map(|(load, _)| load.job.usage().peak_mib).fold(0.0, f64::max);
        report.line(
            &format!("{name} under rules, peak memory"),
            "the most of these",
            memory,
            "MiB",
            Goal::cost(PEAK_MIB_WITH_MANY_PATTERNS),
        );
    }
}
