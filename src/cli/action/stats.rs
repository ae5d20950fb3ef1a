//! `--stats`: how much neighbouring rows differ.

use anyhow::{Result, ensure};
use num_bigint::BigUint;

use super::distances::Stats;
use crate::cli::ending::answer;
use crate::cli::plan::Plan;
use crate::cli::progress::Progress;
use crate::render::Format;
use crate::sequence::Cursor;

/// The most places in all rows, for where rows come in no blocks and each is read. It admits a
/// whole run of 12 elements.
const MOST_MEASURED: u64 = 6_000_000_000;

pub fn run(plan: &Plan) -> Result<()> {
    let n = plan.description.elements;
    let is_full = plan
        .args
        .length
        .is_none_or(|lengths| (lengths.shortest, lengths.longest.unwrap_or(n)) == (n, n));
    ensure!(is_full, "--stats measures full rows only. Drop --length");
    let most_rows = MOST_MEASURED / n.max(1) as u64;
    let busy = plan.busy("finding the first row");
    // Where counting is out of reach, `--take` still bounds the work.
    let is_small = |rows: &BigUint| *rows <= most_rows.into();
    ensure!(
        plan.args.take.as_ref().is_some_and(is_small)
            || plan.part.count(&plan.sequence).is_ok_and(|rows| is_small(&rows)),
        "--stats has a limit of {most_rows} rows of this length. Measure a part with --take"
    );
    let cursor = Cursor::new(&plan.sequence, &plan.part)?;
    drop(busy);
    let progress = Progress::reading(plan.extent(), "measuring ", plan.args.progress);
    let stats = Stats::measure(cursor, |rows| progress.show(rows))?;
    Some(progress).filter(|_| plan.args.progress).into_iter().for_each(Progress::finish);
    plan.give_notes(stats.rows == 0);

    let mean = |total: u64| format!("{:.6}", stats.per_step(total));
    let fields = [
        ("rows", stats.rows.to_string()),
        ("kendall_total", stats.kendall.to_string()),
        ("kendall_mean", mean(stats.kendall)),
        ("adjacent_swap_share", mean(stats.adjacent_swaps)),
        ("places_changed_mean", mean(stats.places_changed)),
    ];
    let text = match plan.style.format {
        Format::Json => {
            format!("{{{}}}\n", fields.map(|(key, value)| format!("\"{key}\":{value}")).join(","))
        }
        _ => fields.map(|(key, value)| format!("{key}: {value}\n")).concat(),
    };
    answer(text.as_bytes())
}
