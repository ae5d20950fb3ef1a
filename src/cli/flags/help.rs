//! The parts of the help that do not follow from the flags' definitions.

/// `-h`. Clap's own gives each flag a line, which takes two screens.
pub const SUMMARY: &str = "\
Print the permutations of some elements, one row per line (details in --help)
Usage: permgen [OPTIONS] [ELEMENT]...        (with none, reads standard input)
Example: permgen -a lex -r 2 a b c           (a b, a c, b a, b c, c a, c b)

Input       -c, --chars TEXT    its characters   --sort            sort first
            -i, --input FILE    read a file      --encoding LABEL  decode it
            -I, --input-format  lines|trimmed|words|csv|table|nul|json
            --each F            permute the chars|words|json of each line
Kind of row -a, --algo NAME     baruchel (default)|heap|sjt|lex|... (15 in all)
            -r, --length R      R or MIN-[MAX]   -u, --unique      no row twice
            --repeat            reuse elements   --combinations    ignore order
            --circular          ignore rotation  --reversible      ignore flips
            --product           one of each list --interleave      merge lists
            --cover T           2|3|4|adjacent|balanced: a few rows for testing
Rules       --before A B        no B before A    --chain LIST      in this order
            --together LIST     side by side     --apart LIST      not adjacent
            --require A         A is in the row  --exclusive LIST  one at most
            --fix PLACE A       A at PLACE       --avoid PLACE A   not at PLACE
            --gap K[:LIST]      K between equals --max-run K       limit streaks
            --derange           none in place    --rules FILE      from a file
            (LIST: 'a b c' or a COLUMN. A: also COLUMN=VALUE. PLACE -1 is last)
Which rows  -n, --take M        first M rows     --skip K          from index K
            --shard I/N         slice I of N     -p, --progress    show a bar
            --random            endless shuffles --approximate     near-uniform
            --sample M          M random rows    --seed S          fix the draw
Output      -f, --format        text|jsonl|json|csv|csv-raw|table|shell|nul
            -s, --separator S   between elements --prefix TEXT     before a row
            --number            lead with index  --suffix TEXT     after a row
Reports     --count             how many rows    --rank ROW        its index
            --stats             change per row   --completions SHELL, --man
Testing     --test COMMAND      find order bugs  --failures REGEX  failed tests
            --timeout SECONDS   for each run     --same-output     compare runs
";

/// Each is a description and a command.
pub const EXAMPLES: [(&str, &str); 18] = [
    ("Every order of three words", "permgen a b c"),
    ("Anagrams, each once", "permgen -u -c banana"),
    ("Anagrams of each word in a list", "permgen -u --each chars -i words.txt"),
    ("Every four-digit code", "permgen --repeat -r 4 -c 0123456789"),
    ("Every pairing", "permgen --combinations -r 2 ann bob cy dee"),
    (
        "A gift draw in one loop, where each gives to the next, and ann and bob are partners",
        "permgen --circular --apart 'ann bob' --random -n 1 ann bob cy dee eve",
    ),
    ("Pairs from a word list, joined", "permgen -i words.txt -r 2 -s ''"),
    ("One word of each list", "permgen --product 'linux mac' 'gcc clang' 'debug release'"),
    ("Run a command on each order", "permgen -f shell one 'two words' | xargs -L1 echo"),
    ("Go straight to a row", "permgen -a lex --skip 600_000_000 -n 1 -c abcdefghijklm"),
    ("Trials with no condition twice running", "permgen --random -n 1 --max-run 1 -c aaaabbbbcccc"),
    (
        "A playlist with five songs between two by one artist",
        "permgen -I table -i songs.csv --gap 5:artist --random --approximate -n 1 -f table",
    ),
    ("Five random rows, repeatably", "permgen --sample 5 --seed 1 -c abcdefghij"),
    ("Only the valid orders of steps", "permgen --chain 'open read close' open read close log"),
    ("A few rows with every three steps in every order", "permgen --cover 3 a b c d e f"),
    (
        "A few rows with every pair of values, but never mac with gcc",
        "permgen --product --cover 2 --exclusive 'mac gcc' 'linux mac' 'gcc clang' 'x86 arm'",
    ),
    (
        "Find the tests that break others",
        r"permgen -i tests.txt --cover adjacent --test 'pytest -q' --failures '^FAILED (\S+)'",
    ),
    ("Find the flags whose order matters", "permgen --test ls --same-output -- -A -F -r"),
];

pub fn examples() -> String {
    let examples = EXAMPLES.map(|(what, command)| format!("  # {what}\n  {command}"));
    format!("Examples:\n{}", examples.join("\n\n"))
}
