//! One random row under many rules, at the usual size and at ten times that size.

use itertools::Itertools;

use crate::case::{Case, table, wedding};
use crate::draw::{Draw, SEED};
use crate::report::Goal::AtMost;
use crate::report::Report;

/// The goal for one row, in seconds.
const SOON: f64 = 2.0;
/// Ten times the size may take this many times as long, as it outgrows the processor's caches.
const TENFOLD: f64 = 25.0;

const EXACT: &str = "--random";
const APPROXIMATE: &str = "--random --approximate";

/// Draws a problem of some size.
type Problem = fn(&mut Draw, usize) -> Case;

pub fn draws(report: &mut Report) {
    let mut draw = Draw::new();
    let problems: [(Problem, &str, &[usize]); 9] = [
        (albums, EXACT, &[350]),
        (albums_with_ends, EXACT, &[350]),
        (albums_by_artist, EXACT, &[350]),
        (round_table, EXACT, &[40, 200]),
        (blocks, APPROXIMATE, &[100]),
        (|draw, songs| playlist(draw, songs, 15), APPROXIMATE, &[5000, 50_000]),
        (|draw, songs| playlist(draw, songs, 1), APPROXIMATE, &[5000, 50_000]),
        (|draw, count| steps(draw, count, 20), APPROXIMATE, &[700, 5000]),
        (|draw, count| steps(draw, count, count), APPROXIMATE, &[700, 5000]),
    ];
    for (problem, mode, sizes) in problems {
        let mut time = |size: usize| {
            let mut case = problem(&mut draw, size);
            case.flags += &format!(" {mode} --seed {}", *SEED);
            let seconds = case.seconds();
            (case.name, seconds)
        };
        let mut last_seconds: f64 = 0.0;
        for &size in sizes {
            let (name, seconds) = time(size);
            report.line(&name, &format!("`{mode}`"), seconds, "s", AtMost(SOON));
            last_seconds = seconds;
        }
        let (name, seconds) = time(10 * sizes[sizes.len() - 1]);
        let growth = seconds / last_seconds;
        report.line(&name, "a tenth of the size", growth, "x its time", AtMost(TENFOLD));
    }
}

/// A number below `bound`, small ones far more often: k comes about as often as 1 / (k + 1).
fn skewed(draw: &mut Draw, bound: usize) -> usize {
    let share = draw.number(0..=999_999) as f64 / 1e6;
    ((bound + 1) as f64).powf(share) as usize - 1
}

/// For each track of so many albums, its album and its artist. There are singles and box sets.
fn tracks(draw: &mut Draw, albums: usize) -> Vec<String> {
    let mut tracks: Vec<String> = Vec::new();
    for album in 0..albums {
        let artist = skewed(draw, albums / 2);
        tracks.extend(vec![format!("{album},{artist}"); 1 + skewed(draw, 38)]);
    }
    tracks
}

fn albums(draw: &mut Draw, albums: usize) -> Case {
    let tracks = tracks(draw, albums);
    let name = format!("{} tracks in {albums} whole albums", tracks.len());
    table(&name, "album,artist", tracks, &["together album", "chain album"])
}

/// The same, with one album that opens the row and another that closes it.
fn albums_with_ends(draw: &mut Draw, count: usize) -> Case {
    let mut case = albums(draw, count);
    let (first, last) = (draw.number(count / 2..=count - 1), draw.number(0..=count / 2 - 1));
    case.rules.extend([format!("fix 1 album={first}"), format!("fix -1 album={last}")]);
    case.name += ", the first and last chosen";
    case
}

fn albums_by_artist(draw: &mut Draw, albums: usize) -> Case {
    let tracks = tracks(draw, albums);
    let name = format!("{} tracks in {albums} shuffled albums, by artist", tracks.len());
    table(&name, "album,artist", tracks, &["together album", "together artist"])
}

fn round_table(draw: &mut Draw, guests: usize) -> Case {
    let (groups, feuds) = if guests == 40 { (15, 10) } else { (guests / 5, guests / 10) };
    wedding(draw, "-n 1 --circular", guests, groups, feuds)
}

/// Three blocks of so many trials. Each has 20 words equally often, and a fifth are targets.
fn blocks(draw: &mut Draw, trials: usize) -> Case {
    let mut records: Vec<String> = Vec::new();
    for (block, trial) in (1..=3).cartesian_product(0..trials) {
        let kind = if draw.number(1..=5) == 1 { "target" } else { "filler" };
        records.push(format!("{block},{},{kind}", trial % 20));
    }
    let rules =
        ["chain block=1 block=2 block=3", "gap 8:word", "gap 1:type=target", "avoid 1 type=target"];
    table(&format!("three blocks of {trials} trials"), "block,word,type", records, &rules)
}

/// Songs of which no artist has more than so many `percent`, with nine tenths of the widest gap
/// that the counts allow.
fn playlist(draw: &mut Draw, songs: usize, percent: usize) -> Case {
    let most = songs * percent / 100;
    let mut counts: Vec<usize> = vec![0; songs / 10];
    counts[0] = most;
    let mut artists: Vec<String> = vec!["0".into(); most];
    while artists.len() < songs {
        let artist = skewed(draw, counts.len());
        if counts[artist] < most {
            counts[artist] += 1;
            artists.push(artist.to_string());
        }
    }
    let rivals = counts.iter().filter(|&&count| count == most).count();
    let widest = (songs - rivals) / (most - 1) - 1;
    let gap = widest * 9 / 10;
    let name = format!("{songs} songs, up to {percent}% by one artist, a gap of {gap}");
    table(&name, "artist", artists, &[&format!("gap {gap}:artist")])
}

/// So many steps, and twice as many `before`, each between steps at most `reach` apart.
fn steps(draw: &mut Draw, steps: usize, reach: usize) -> Case {
    let mut rules: Vec<String> = Vec::new();
    for _ in 0..2 * steps {
        let step = draw.number(1..=steps - 1);
        let later = draw.number(step + 1..=steps.min(step + reach));
        rules.push(format!("before {step} {later}"));
    }
    let input = (1..=steps).map(|step| step.to_string()).collect_vec();
    let name = format!("{steps} steps, `before` up to {reach} apart");
    Case { name, flags: "-n 1".into(), input: draw.list(&input, steps), rules }
}
