//! The first row under many rules, indices of circles, and the reason why there is no row.

use std::fs;

use itertools::Itertools;

use crate::draw::{Draw, SEED};
use crate::latency::timed;
use crate::measure::Job;
use crate::report::Goal::AtMost;
use crate::report::Report;

/// The goal of every case, in seconds.
const AT_ONCE: f64 = 1.0;
const ROUNDS: usize = 3;

/// A command: its flags, the lines of its input, and those of its rules file.
struct Case {
    name: String,
    flags: String,
    input: Vec<String>,
    rules: Vec<String>,
}

pub fn answers(report: &mut Report) {
    let mut draw = Draw::new();
    let mut cases: Vec<Case> = Vec::new();
    for (guests, groups, feuds) in [(40, 15, 10), (200, 40, 20)] {
        for flags in ["-n 1", "-n 1 --circular"] {
            cases.push(wedding(&mut draw, flags, guests, groups, feuds));
        }
    }
    cases.extend([songs(&mut draw), albums(&mut draw), blocks(&mut draw)]);
    let sample = format!("--sample 10 --seed {} --circular", *SEED);
    for flags in ["--count --circular", &sample, &format!("{sample} --reversible")] {
        cases.push(wedding(&mut draw, flags, 200, 3, 2));
    }
    cases.push(clash(&mut draw));

    let folder = tempfile::tempdir().expect("a scratch folder");
    let [input_path, rules_path] = ["input", "rules"].map(|name| folder.path().join(name));
    for Case { name, flags, input, rules } in cases {
        fs::write(&input_path, input.join("\n")).expect("the input is saved");
        fs::write(&rules_path, rules.join("\n")).expect("the rules are saved");
        let job = Job::permgen(&flags).arg("-i").arg(&input_path.to_string_lossy());
        let job = job.arg("--rules").arg(&rules_path.to_string_lossy());
        timed(report, &name, &format!("`{flags}`"), job, ROUNDS, AtMost(AT_ONCE));
    }
}

/// The rules are read off a hidden seating, so some row keeps them. Groups may overlap.
fn wedding(draw: &mut Draw, flags: &str, guests: usize, groups: usize, feuds: usize) -> Case {
    let input = draw.words(guests, 4..=8);
    let hidden = draw.list(&input, guests);
    let mut rules: Vec<String> = Vec::new();
    for _ in 0..groups {
        let (first, size) = (draw.number(0..=guests - 4), draw.number(2..=4));
        rules.push(format!("together {}", hidden[first..first + size].join(" ")));
    }
    for _ in 0..feuds {
        let first = draw.number(1..=guests - 3);
        let second = draw.number(first + 2..=guests - 1);
        rules.push(format!("apart {} {}", hidden[first], hidden[second]));
    }
    let name = format!("{guests} guests, {} rules", rules.len());
    Case { name, flags: flags.into(), input, rules }
}

/// A wedding with two guests who must sit both together and apart.
fn clash(draw: &mut Draw) -> Case {
    let mut case = wedding(draw, "--count --circular", 4000, 800, 400);
    let pair = draw.list(&case.input, 2).join(" ");
    case.rules.extend([format!("together {pair}"), format!("apart {pair}")]);
    Case { name: "4,000 guests, two rules of 1,202 clash".into(), ..case }
}

/// The first row of a table that numbers these `values`.
fn table(name: &str, fields: &str, values: Vec<String>, rules: &[&str]) -> Case {
    let records = values.iter().enumerate().map(|(number, values)| format!("{number},{values}"));
    Case {
        name: name.into(),
        flags: "-n 1 -I table".into(),
        input: [format!("number,{fields}")].into_iter().chain(records).collect(),
        rules: rules.iter().map(|&rule| rule.into()).collect(),
    }
}

/// The songs are sorted by artist, and the most frequent one comes anywhere.
fn songs(draw: &mut Draw) -> Case {
    let artists = draw.words(5000, 4..=8);
    let mut songs = vec![artists[0].clone(); 4000];
    songs.extend((0..46_000).map(|_| draw.one_of(&artists[1..]).clone()));
    songs.sort();
    table("50,000 songs, one artist at 8%, a gap of 3", "artist", songs, &["gap 3:artist"])
}

fn albums(draw: &mut Draw) -> Case {
    let albums = draw.words(3500, 4..=8).into_iter();
    let tracks = albums.flat_map(|album| vec![album; draw.number(2..=18)]).collect_vec();
    let scattered = draw.list(&tracks, tracks.len());
    table("3,500 albums, scattered", "album", scattered, &["together album", "chain album"])
}

fn blocks(draw: &mut Draw) -> Case {
    let trials = (0..300).map(|trial| format!("{},{}", 1 + trial / 100, trial % 4)).collect_vec();
    let rules = ["chain block=1 block=2 block=3", "gap 2:type"];
    table("three blocks of 100, a gap of 2", "block,type", draw.list(&trials, 300), &rules)
}
