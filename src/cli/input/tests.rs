use std::io::Read;

use clap::ValueEnum;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::format::InputFormat;
use super::split::file as parse;

/// Gives one byte at a time, so that every boundary falls between two reads.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let len = buffer.len().min(1);
        self.0.read(&mut buffer[..len])
    }
}

fn awkward_bytes() -> impl Strategy<Value = Vec<u8>> {
    const TOKENS: &[&[u8]] = &[
        b"[",
        b"]",
        b"{",
        b"}",
        b"\"",
        b"\\",
        b",",
        b":",
        b";",
        b"1",
        b"a",
        b" ",
        b"\n",
        b"\r",
        b"\0",
        b"\xff\xfe",
        b"\xfe\xff",
        b"\xef\xbb\xbf",
        b"\\ud800",
        b"\"a\"",
        "é".as_bytes(),
    ];
    let pieced = prop::collection::vec(prop::sample::select(TOKENS), 0..12)
        .prop_map(|tokens| tokens.concat());
    prop_oneof![
        pieced.clone(),
        pieced.prop_map(|bytes| [b"[", &bytes[..], b"]"].concat()),
        any::<Vec<u8>>()
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_bytes_parse_or_fail_alike_however_they_arrive(
        bytes in awkward_bytes(),
        format in prop::sample::select(InputFormat::value_variants()),
        encoding in prop::option::of(prop::sample::select(&["utf-8", "utf-16be", "latin1", "shift_jis", "iso-2022-jp"][..])),
    ) {
        let encoding = encoding.and_then(|label| encoding_rs::Encoding::for_label(label.as_bytes()));
        prop_assert_eq!(parse(&bytes[..], format, encoding).ok(), parse(Trickle(&bytes), format, encoding).ok());
    }
}
