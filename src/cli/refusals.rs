//! A description's refusal, in terms of flags.

use anyhow::anyhow;

use super::ending::quoted;
use super::flags::args::Args;
use super::rules::Given;
use crate::render::Element;
use crate::rule::{Label, Parts, Rule};
use crate::sequence::refusal::{Fault, Refusal};

/// The most links of a cycle that are shown.
const LONGEST_CYCLE: usize = 12;

/// The message for `refusal`, with the flag at fault and a way round it.
pub fn word(refusal: Refusal, args: &Args, given: &Given, elements: &[Element]) -> anyhow::Error {
    match refusal {
        Refusal::UniqueNeedsDictionary(algorithm) => anyhow!(
            "--unique cannot be used with --algo {algorithm}. Use --algo lex or --algo \
             reverse-colex"
        ),
        Refusal::NeedsLex(algorithm) => anyhow!(
            "--{} cannot be used with --algo {algorithm}. Use --algo lex, or drop --algo",
            flag_that_needs_lex(args, given)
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
        Refusal::ProductCoverTooLarge(size) => anyhow!(
            "{}. Use fewer or shorter lists, a smaller --cover, or --sample M instead",
            size.complaint()
        ),
        Refusal::CoverOfNeighbours => anyhow!(
            "--product cannot be used with this --cover, which is about the order of elements. Use \
             --cover 2, 3 or 4"
        ),
        Refusal::Failed(error) => error.into(),
        Refusal::TooManyLinks => anyhow!(
            "the rules make more than 10,000,000 pairs of two elements, or of an element and a \
             place, which is the limit. Elements that no rule tells apart count as one. Use fewer \
             rules or elements, or run each block by itself"
        ),
        Refusal::Rule(which, fault) => {
            let firsts = given.labels.as_ref().map_or(&[][..], |labels| &labels.firsts);
            let text = |label: &Label| quoted(&elements[firsts[*label]].text);
            let source = &given.sources[which];
            let message = word_fault(&given.rules[which], &source.group_values, fault, args, text);
            anyhow!("{}{message}", source.origin)
        }
    }
}

/// The name of a flag that was given and works only in dictionary order.
fn flag_that_needs_lex(args: &Args, given: &Given) -> &'static str {
    if args.product {
        "product"
    } else if args.interleave {
        "interleave"
    } else if args.circular {
        "circular"
    } else if args.reversible {
        "reversible"
    } else if args.repeat {
        "repeat"
    } else if args.combinations {
        "combinations"
    } else if let Some(rule) = given.rules.first() {
        rule.definition.name
    } else {
        "rules"
    }
}

/// The message for a `fault` of `rule`. `text` gives the quoted text of a label. If the rule goes
/// by a field, `group_values` has that field's value in each of the rule's groups.
fn word_fault(
    rule: &Rule<Label>,
    group_values: &[Vec<u8>],
    fault: Fault,
    args: &Args,
    text: impl Fn(&Label) -> String,
) -> String {
    let flag = rule.definition.name;
    let number = rule.number;
    match fault {
        Fault::PlaceOutside(0) => {
            format!("--{flag} names a place, but the rows have none. Drop it")
        }
        Fault::PlaceOutside(longest) => {
            let mut message = format!(
                "--{flag} needs a place from 1 to {longest}, the length of the longest row, or \
                 from -1 to -{longest} from the end"
            );
            // A larger number was cut down to this limit when it was read, so it is not repeated.
            if number.unsigned_abs() < isize::MAX as usize {
                message += &format!(", but was given '{number}'");
            }
            message
        }
        Fault::PlaceTaken(holder) => format!(
            "--{flag} gives place {number} both {} and {}. Drop one of them",
            text(&holder),
            text(&rule.names[0])
        ),
        Fault::Cycle(cycle) if cycle.len() == 1 && rule.demands().name_several() => format!(
            "--{flag} makes a cycle, as two of its names stand for {}, which cannot come before \
             itself. Use names that share no element",
            text(&cycle[0])
        ),
        Fault::Cycle(cycle) => {
            let mut links: Vec<String> = cycle.iter().take(LONGEST_CYCLE).map(&text).collect();
            if cycle.len() > LONGEST_CYCLE {
                links.push("...".to_owned());
            }
            links.push(text(&cycle[0]));
            format!("--{flag} makes a cycle: {}. Drop one of these rules", links.join(" before "))
        }
        Fault::MindsOrder if args.product => format!(
            "--{flag} cannot be used with --product, whose rows are in the order of the lists. Drop \
             it: only --require and --exclusive apply"
        ),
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
            let value = match group_value(rule, group_values, label) {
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
        Fault::TellsCopiesApart(label) => format!(
            "--unique cannot be used with this --{flag}, which tells the copies of {} apart by their \
             order in the input. Drop --unique, or remove the copies",
            text(&label)
        ),
        Fault::ListsDoNotFit => format!("--{flag} has lists that do not add up to the input"),
    }
}

/// If `rule` goes by a field, the value that the elements with this `label` have in that field.
fn group_value<'a>(
    rule: &Rule<Label>,
    group_values: &'a [Vec<u8>],
    label: Label,
) -> Option<&'a Vec<u8>> {
    let Parts::Groups(groups) = &rule.parts else { return None };
    let position = rule.names.iter().position(|&name| name == label)?;
    group_values.get(groups[position])
}
