//! Rules that a short reason shows to leave no row.

use crate::support::{Ran, Run, numbers, permgen};

/// Runs on 40 elements, under `rules` after three that are harmless.
fn under(flags: &str, rules: &[&str]) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let file = ["together 31 32", "apart 5 33", "together 34 35 36"].join("\n");
    std::fs::write(folder.path().join("plan"), [&[&*file], rules].concat().join("\n")).unwrap();
    permgen(&format!("--rules plan {flags} {}", numbers(40))).current_dir(folder.path()).run()
}

#[test]
fn every_mode_gives_the_reason_and_just_the_rules_that_clash() {
    const NO_ORDER: &str = "must stand side by side, and break a rule in every order";
    const CYCLE: &str = "another must come both before and after them";
    const NO_PLACES: &str = "no stretch of places suits them";
    let (straight, both) = (&[""][..], &["", "--circular"][..]);
    for (rules, reason, kinds) in [
        (&["together 5 9", "apart 9 5"][..], NO_ORDER, both),
        (&["together 1 2 3 4 5 6", "apart 2 3 4 5 20"], NO_ORDER, both),
        (&["together 3 4 5", "gap 2 3 5 30"], NO_ORDER, both),
        (&["together 4 5", "together 4 6", "together 4 17"], NO_ORDER, both),
        (&["together 4 5", "together 5 6", "together 6 7", "together 7 4"], NO_ORDER, both),
        (&["together 3 5", "chain 3 14 5"], CYCLE, straight),
        (&["together 3 5", "together 7 8", "before 3 7", "before 8 5"], CYCLE, straight),
        (&["together 3 5", "fix 20 3", "fix 30 5"], NO_PLACES, straight),
        (&["together 3 4", "together 4 5", "fix -1 4"], NO_PLACES, straight),
        (&["together 3 4 5", "before 4 9", "fix 3 9"], NO_PLACES, straight),
    ] {
        for kind in kinds {
            let listed = under(kind, rules);
            let note = listed.stderr();
            let lines =
                note.split("plan: line ").skip(1).map(|rest| rest[..1].parse::<usize>().unwrap());
            assert!(lines.eq(4..4 + rules.len()), "{note}");
            assert_eq!(listed.noted(reason), "");
            assert_eq!(under(&format!("{kind} --count"), rules).noted(reason), "0\n");
            let random = format!("{kind} --random --seed 1 -n 1");
            assert_eq!(under(&random, rules).noted(reason), "");
            under(&format!("{random} --approximate"), rules).refused(&[reason, "plan: line 4"]);
        }
    }
}

#[test]
fn a_guest_at_a_table_needs_two_neighbours() {
    let feuds: Vec<String> = (2..=39).map(|guest| format!("apart 1 {guest}")).collect();
    let feuds: Vec<&str> = feuds.iter().map(String::as_str).collect();
    assert_eq!(under("--circular", &feuds).noted("'1' would have too few neighbours"), "");
    assert!(under("-n 1", &feuds).text().starts_with("1 40 "));
}
