//! A description's refusal, in terms of flags.

use anyhow::anyhow;
use itertools::Itertools;

use super::ending::quoted;
use super::flags::args::Args;
use super::rules::Given;
use crate::render::Element;
use crate::rule::{Label, Rule};
use crate::sequence::refusal::{Fault, Refusal};

/// The most links of a cycle that are shown.
const LONGEST_CYCLE: usize = 12;

pub fn word(refusal: Refusal, args: &Args, given: &Given, elements: &[Element]) -> anyhow::Error {
    let kinds = [
        (args.circular, "circular"),
        (args.reversible, "reversible"),
        (args.repeat, "repeat"),
        (args.combinations, "combinations"),
    ];
    let kind = kinds.into_iter().find_map(|(is_given, name)| is_given.then_some(name));
    match refusal {
        Refusal::UniqueNeedsDictionary(algorithm) => anyhow!(
            "--unique cannot be used with --algo {algorithm}. Use --algo lex or --algo \
             reverse-colex"
        ),
        Refusal::NeedsLex(algorithm) => anyhow!(
            "--{} cannot be used with --algo {algorithm}. Use --algo lex, or drop --algo",
            kind.or(given.rules.first().map(|rule| rule.definition.name)).unwrap_or("rules")
        ),
        Refusal::CombinationsNeedLength => {
            anyhow!("--combinations needs a length. Add -r R, or -r 0- for every subset")
        }
        Refusal::TooLong => {
            anyhow!("--repeat has a limit of 1,000,000 places. Use a smaller --length")
        }
        Refusal::Mix(reason) => anyhow!("{reason}. Drop one of those flags"),
        Refusal::CoverTooLarge(most) => anyhow!(
            "this --cover has a limit of {most} elements{}, and there are {}. Use fewer, a smaller \
             cover, or --random -n M instead",
            if given.rules.is_empty() { "" } else { " under rules" },
            elements.len()
        ),
        Refusal::Rule(which, fault) => {
            let firsts = given.labels.as_ref().map_or(&[][..], |labels| &labels.firsts);
            let text = |label: &Label| quoted(&elements[firsts[*label]].text);
            anyhow!(
                "{}{}",
                given.sources[which].origin,
                word_fault(
                    &given.rules[which],
                    &given.sources[which].group_values,
                    fault,
                    args,
                    text
                )
            )
        }
    }
}

/// `values` are those of the groups of `rule`, if it goes by a field.
fn word_fault(
    rule: &Rule<Label>,
    values: &[Vec<u8>],
    fault: Fault,
    args: &Args,
    text: impl Fn(&Label) -> String,
) -> String {
    let (flag, number) = (rule.definition.name, rule.number);
    match fault {
        Fault::PlaceOutside(0) => {
            format!("--{flag} names a place, but the rows have none. Drop it")
        }
        Fault::PlaceOutside(longest) => format!(
            "--{flag} needs a place from 1 to {longest}, the length of the longest row, or from -1 \
             to -{longest} from the end{}",
            if number.unsigned_abs() < isize::MAX as usize {
                format!(", but was given '{number}'")
            } else {
                String::new()
            }
        ),
        Fault::PlaceTaken(holder) => format!(
            "--{flag} gives place {number} both {} and {}. Drop one of them",
            text(&holder),
            text(&rule.names[0])
        ),
        Fault::Cycle(cycle) => {
            let cut = (cycle.len() > LONGEST_CYCLE).then(|| "...".to_owned());
            let links =
                cycle.iter().take(LONGEST_CYCLE).map(&text).chain(cut).chain([text(&cycle[0])]);
            format!("--{flag} makes a cycle: {}. Drop one of these rules", links.format(" before "))
        }
        Fault::MindsOrder => format!(
            "--{flag} cannot be used with --combinations, whose rows have no order of their own. \
             Drop it: only --require and --exclusive apply"
        ),
        Fault::MindsPlaces if args.circular => format!(
            "--{flag} cannot be used with --circular, as a circle has no first place for it to count \
             from. Drop it, or replace --circular with --fix 1 A. The last place is then beside A \
             too, so --apart 'A B' also needs --avoid -1 B"
        ),
        Fault::MindsPlaces => format!(
            "--{flag} cannot be used with --reversible, as it depends on which way a row runs. Drop \
             it, or replace --reversible with --before A B, which picks one direction"
        ),
        Fault::TooFrequent { label, needed, rivals, length } => {
            let group =
                || Some(rule.groups.as_ref()?[rule.names.iter().position(|&name| name == label)?]);
            let value = match group().and_then(|group| values.get(group)) {
                Some(value) => quoted(value),
                None if rule.names.len() > 1 => format!("the list with {}", text(&label)),
                None => text(&label),
            };
            let others = if rivals > 0 {
                format!(", beside {rivals} more as frequent")
            } else {
                String::new()
            };
            format!(
                "no row keeps --{flag}: {value} is too frequent, with {needed} of {length} places{others}. \
                 Loosen the rule, or add other elements"
            )
        }
        Fault::NotForCover => format!(
            "--{flag} cannot be used with this --cover: 2, 3, 4 and adjacent keep --before and \
             --chain, and no more. Drop it, or use --random -n M"
        ),
        Fault::CountBelowOne => format!("--{flag} needs 1 or more, but was given {number}"),
        Fault::ChainTooLong => format!(
            "with --length or --repeat, the chains have a limit of 2,000,000 pairs, which 2,000 names make. \
             Shorten this --{flag}, or ask for full rows"
        ),
    }
}
