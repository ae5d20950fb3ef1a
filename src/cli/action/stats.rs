//! `--stats`: how much neighbouring rows differ.

use anyhow::{Result, ensure};
use num_bigint::BigUint;

use super::distances::Stats;
use crate::cli::elements;
use crate::cli::ending::answer;
use crate::cli::plan::Plan;
use crate::cli::progress::Progress;
use crate::render::Format;
use crate::sequence::Cursor;

/// The most places in all the rows together. Where rows come in no blocks, each place is read. The
/// limit admits a whole run of 12 elements.
const MOST_MEASURED: u64 = 6_000_000_000;

pub fn run(plan: &Plan) -> Result<()> {
    let n = plan.description.elements;
    let is_full = match plan.args.length {
        Some(lengths) => lengths.shortest == n && lengths.longest.unwrap_or(n) == n,
        None => true,
    };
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
    elements::note_stiff(&cursor);
    let progress = Progress::reading(plan.extent(), "measuring ", plan.args.progress);
    let stats = Stats::measure(cursor, |rows| progress.show(rows))?;
    if plan.args.progress {
        progress.finish();
    } else {
        // Progress that nobody asked for leaves nothing on the screen.
        drop(progress);
    }
    plan.give_notes(stats.rows == 0);
    answer(report(&stats, plan.style.format).as_bytes())
}

/// The figures as one JSON object, or as a line each.
fn report(stats: &Stats, format: Format) -> String {
    let mean = |total: u64| format!("{:.6}", stats.per_step(total));
    let fields = [
        ("rows", stats.rows.to_string()),
        ("kendall_total", stats.kendall.to_string()),
        ("kendall_mean", mean(stats.kendall)),
        ("adjacent_swap_share", mean(stats.adjacent_swaps)),
        ("places_changed_mean", mean(stats.places_changed)),
    ];
    if format == Format::Json {
        let members = fields.map(|(key, value)| format!("\"{key}\":{value}"));
        return format!("{{{}}}\n", members.join(","));
    }
    fields.map(|(key, value)| format!("{key}: {value}\n")).concat()
}
