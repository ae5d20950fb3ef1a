//! The first row under many rules, indices of circles, and the reason why there is no row.

use itertools::Itertools;

use crate::case::{Case, table, wedding};
use crate::draw::{Draw, SEED};
use crate::report::Goal::AtMost;
use crate::report::Report;

/// The goal of every case, in seconds.
const AT_ONCE: f64 = 1.0;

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

    for case in cases {
        report.line(&case.name, &format!("`{}`", case.flags), case.seconds(), "s", AtMost(AT_ONCE));
    }
}

/// A wedding with two guests who must sit both together and apart.
fn clash(draw: &mut Draw) -> Case {
    let mut case = wedding(draw, "--count --circular", 4000, 800, 400);
    let pair = draw.list(&case.input, 2).join(" ");
    case.rules.extend([format!("together {pair}"), format!("apart {pair}")]);
    Case { name: "4,000 guests, two rules of 1,202 clash".into(), ..case }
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
