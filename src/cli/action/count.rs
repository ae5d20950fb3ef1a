//! `--count`.

use anyhow::Result;
use num_traits::Zero;

use crate::cli::ending::answer;
use crate::cli::plan::Plan;

pub fn run(plan: &Plan) -> Result<()> {
    let busy = plan.busy("counting the rows");
    let count = plan.part.count(&plan.sequence)?;
    let line = format!("{count}\n");
    drop(busy);
    plan.give_notes(count.is_zero());
    answer(line.as_bytes())
}
