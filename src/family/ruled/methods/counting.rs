//! The methods that ask the counter.
//!
//! Rules are *easy to count* if a new counter can make a jump on [`Budget::small`].

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::attempt::{
    Approximate, Attempt, CountRequest, DrawRequest, Exact, JumpRequest, Landing,
};
use super::engine::Engine;
use crate::algo::Id;
use crate::error::Result;
use crate::family::draw::Draw;
use crate::family::ruled::count::counter::Counter;
use crate::family::ruled::count::ranker::{NANOSECONDS_PER_ID, Ranker};
use crate::family::ruled::problem::Problem;
use crate::family::ruled::random::proposal::Sampler;
use crate::math::budget::{Budget, QUICK_DRAW};

/// Up to this index, stepping is surely quicker than counting.
const FEW_STEPS: u64 = 1_000;
/// For estimates: the classes in a usual state, and the nanoseconds that a jump spends at each
/// place on moves and on looking up sums.
const USUAL_CLASSES: usize = 4;
const NANOSECONDS_PER_PLACE: f64 = 3e3;

/// Counts on the shared budget.
pub fn count(engine: &Engine, request: &CountRequest) -> Attempt<BigUint> {
    let count = engine.with_counter(request.length, |counter, budget| {
        Ranker::new(counter).count(counter, budget)
    });
    count.into()
}

/// Jumps on the shared budget.
pub fn jump(engine: &Engine, request: &JumpRequest) -> Attempt<Landing> {
    let row = engine.with_counter(request.length, |counter, budget| {
        Ranker::new(counter).row_at(&request.index, counter, budget)
    });
    row.map(landing).into()
}

/// Jumps if the rules are easy to count, and so saves trying to step there. An index of more than
/// 64 bits is never stepped to, and is left to [`jump`].
pub fn jump_briefly(engine: &Engine, request: &JumpRequest) -> Attempt<Landing> {
    let Some(steps) = request.index.to_u64() else { return Attempt::Passed };
    if steps <= FEW_STEPS {
        return Attempt::Passed;
    }
    match jump_on_small_budget(engine, engine.problem(request.length), &request.index) {
        Ok(row) => Attempt::Answered(landing(row)),
        Err(_) => Attempt::Passed,
    }
}

/// Draws by index. Gaps and rules on the groups of a key can seldom be counted. So their count is
/// tried at once, on half the budget, and a refusal soon sends the user to `--approximate`.
pub fn draw(engine: &Engine, request: &DrawRequest) -> Attempt<Exact> {
    if !engine.rules.setup.demands.has_spacing {
        return Attempt::Answered(Exact::ByIndex);
    }
    let count = engine.with_counter(request.problem.length, |counter, _shared_budget| {
        Ranker::new(counter).count(counter, &mut Budget::half())
    });
    match count {
        Ok(_) => Attempt::Answered(Exact::ByIndex),
        Err(refusal) => Attempt::Refused(refusal),
    }
}

/// Draws by index, unless the request is for a quick draw and the rules are not easy to count.
pub fn draw_in_time(engine: &Engine, request: &DrawRequest) -> Attempt<Exact> {
    if request.nanoseconds > QUICK_DRAW {
        return Attempt::Answered(Exact::ByIndex);
    }
    match jump_on_small_budget(engine, request.problem.clone(), &BigUint::ZERO) {
        Ok(_) => Attempt::Answered(Exact::ByIndex),
        Err(refusal) => Attempt::Refused(refusal),
    }
}

/// Sends rules that are easy to count to the exact methods.
pub fn prefer_exact(engine: &Engine, problem: &Arc<Problem>) -> Attempt<Approximate> {
    match jump_on_small_budget(engine, problem.clone(), &BigUint::ZERO) {
        Ok(Some(_)) => Attempt::Answered(Approximate::AsExact),
        Ok(None) => Attempt::Answered(Approximate::NoRows),
        Err(_) => Attempt::Passed,
    }
}

/// Whether the rules are easy to count.
pub fn is_easy(engine: &Engine, problem: &Arc<Problem>) -> bool {
    jump_on_small_budget(engine, problem.clone(), &BigUint::ZERO).is_ok()
}

/// Draws exactly by index, if a moderate budget is enough to count and to jump.
pub fn fall_back(engine: &Engine, problem: &Arc<Problem>) -> Attempt<Approximate> {
    match sampler(engine.new_counter(problem.clone()), &mut Budget::moderate()) {
        Ok(Some(sampler)) => Attempt::Answered(Approximate::exactly(sampler)),
        Ok(None) => Attempt::Answered(Approximate::NoRows),
        Err(_) => Attempt::Passed,
    }
}

/// Uniform rows from a `counter` of their own, or `None` if there are no rows. The count and a
/// first jump must fit the `budget`.
pub fn sampler(mut counter: Counter, budget: &mut Budget) -> Result<Option<Sampler>> {
    let first_row = Ranker::new(&counter).row_at(&BigUint::ZERO, &mut counter, budget)?;
    if first_row.is_none() {
        return Ok(None);
    }
    let count = Ranker::new(&counter).count(&mut counter, budget)?;
    let nanoseconds = jump_cost(&counter);
    let draw: Draw = Box::new(move |dice, row| {
        let index = dice.below_big(&count);
        let found = Ranker::new(&counter).row_at(&index, &mut counter, &mut Budget::full())?;
        *row = found.expect("a draw is below the count");
        Ok(())
    });
    Ok(Some(Sampler { draw, nanoseconds }))
}

/// Roughly the nanoseconds that one jump takes, once the rows have been counted.
pub fn jump_cost(counter: &Counter) -> f64 {
    let problem = &counter.classes.problem;
    let recounts = counter.recount_cost(USUAL_CLASSES);
    let ids = NANOSECONDS_PER_ID * problem.rules.copies.len() as f64;
    problem.length as f64 * (recounts + ids + NANOSECONDS_PER_PLACE)
}

/// The row at `index`, if there is one. The counter is a new one, so the jump waits for no other
/// thread, and whether it succeeds depends on nothing that was counted before.
fn jump_on_small_budget(
    engine: &Engine,
    problem: Arc<Problem>,
    index: &BigUint,
) -> Result<Option<Vec<Id>>> {
    let mut counter = engine.new_counter(problem);
    Ranker::new(&counter).row_at(index, &mut counter, &mut Budget::small())
}

fn landing(row: Option<Vec<Id>>) -> Landing {
    row.map_or(Landing::PastTheEnd, Landing::Row)
}
