//! In a real terminal, by way of tmux.

use std::process::Command;
use std::thread::sleep;
use std::time::Duration;

use tempfile::TempDir;

use crate::support::{Run, bash, text};

/// A shell in a tmux server of its own.
struct Terminal(TempDir);

impl Terminal {
    fn open(shell: &str) -> Self {
        let terminal = Self(tempfile::tempdir().unwrap());
        let start = format!(
            "HOME=$PWD LC_ALL=C.UTF-8 tmux -S socket -f /dev/null new -d -x 80 -y 24 '{shell}' >/dev/null 2>&1"
        );
        bash(&start, terminal.0.path()).run().bytes();
        terminal
    }

    fn tmux(&self, args: &[&str]) -> String {
        Command::new("tmux").arg("-S").arg(self.0.path().join("socket")).with(args).text()
    }

    fn enter(&self, line: &str) {
        self.tmux(&["send-keys", line, "Enter"]);
    }

    /// The screen and its history, once they show `words`.
    #[track_caller]
    fn showing(&self, words: &str) -> String {
        let mut screen = String::new();
        for _ in 0..600 {
            screen = self.tmux(&["capture-pane", "-p", "-J", "-S", "-"]);
            if screen.contains(words) {
                return screen;
            }
            sleep(Duration::from_millis(50));
        }
        panic!("never saw {words:?} in:\n{screen}");
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.tmux(&["kill-server"]);
    }
}

#[test]
#[ignore = "needs tmux, bash, zsh and fish"]
fn tab_completes_algorithms_and_formats() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/completions");
    for (shell, setup) in [
        ("bash --norc", format!("source {folder}/permgen.bash")),
        ("zsh -f", format!("fpath=({folder} $fpath); autoload compinit; compinit -u -D")),
        ("fish --no-config", format!("source {folder}/permgen.fish")),
    ] {
        let terminal = Terminal::open(shell);
        terminal.enter(&format!("{setup}; echo 'set''up'"));
        terminal.showing("\nsetup");
        terminal.tmux(&["send-keys", "permgen --algo ord", "Tab"]);
        terminal.showing("--algo ord-smith");
        terminal.tmux(&["send-keys", "--", "-f sh", "Tab"]);
        terminal.showing("ord-smith -f shell");
        terminal.tmux(&["send-keys", "C-u", "permgen a --der", "Tab"]);
        terminal.showing("a --derange");
        terminal.tmux(&["send-keys", "--", "--algo=fi", "Tab"]);
        terminal.showing("--derange --algo=fike");
        terminal.tmux(&["send-keys", "--", "--bef", "Tab", "x"]);
        terminal.showing("--before x");
    }
}

#[test]
#[ignore = "needs tmux and bash"]
fn the_bar_keeps_clear_of_rows_on_the_same_terminal() {
    let terminal = Terminal::open("bash --norc");
    // These rows come slowly, so the bar is redrawn between many writes.
    let args = format!("--sample 400 --seed 1 --derange -r 12 {}", crate::support::numbers(3000));
    terminal.enter("clear; permgen -p --sample 400 --seed 1 --derange -r 12 $(seq 3000)");
    let screen = terminal.showing(", done");
    let (rows, bar) = screen.split_at(screen.find("400/400").unwrap());
    assert!(rows.ends_with(&text(&args)) && !rows.contains("rows/s"), "{screen}");
    assert!(bar.contains("100.0%"));
}

#[test]
#[ignore = "needs tmux and bash"]
fn ctrl_c_with_a_stalled_reader_leaves_a_resume_hint() {
    let terminal = Terminal::open("bash --norc");
    terminal.enter("permgen -p $(seq 200) | sleep 60");
    terminal.showing("/7.886578e374");
    terminal.tmux(&["send-keys", "C-c"]);
    terminal.showing("\npermgen: interrupted");
}

#[test]
#[ignore = "needs tmux and bash"]
fn no_elements_at_a_terminal_gives_the_usage() {
    let terminal = Terminal::open("bash --norc");
    terminal.enter("permgen; echo status=$?");
    assert!(terminal.showing("status=2").contains("permgen a b c"));
}

#[test]
#[ignore = "needs tmux and bash"]
fn slips_get_a_hint() {
    let terminal = Terminal::open("bash --norc");
    for (args, hint) in [
        ("abc", "use -c abc"),
        ("-u banana", "use -c banana"),
        ("4", "use $(seq 4)"),
        ("1..5", "use $(seq 1 5)"),
        ("a,b,c", "spaces between"),
        ("'a b'", "leave out the quotes"),
        ("words.txt", "use -i words.txt"),
        ("-", "use -i -"),
        (r"-s '\t' a b", r"$'\t'"),
        ("--before a b c a b c d", "use --chain 'a b c'"),
        ("--apart a b c a b c d", "use --apart 'a b c'"),
        ("w x y z --before w x y", "use --chain 'w x y'"),
        ("--require a b a b c", "Give each name its own --require"),
        ("--test 'true {}' a", "does not replace {}"),
        ("--test 'echo \"$@\" | grep -q f$' a b c d e f", "720 rows. --cover 3"),
        ("-c - < words.txt", "--each chars"),
        ("a a b", "'a' is there more than once"),
        ("-- -l -t --count", "--count is an element"),
        ("<<< $'name,age\\nann,3\\n\"b, c\",4'", "'name,age', is an element too"),
        ("-sort b a", "The flag is --sort"),
        ("-unique b a", "The flag is --unique"),
    ] {
        terminal.enter(&format!("touch words.txt; permgen {args} >/dev/null"));
        terminal.showing(hint);
    }
    terminal.enter("clear; permgen a; permgen a b; echo over$?");
    assert!(!terminal.showing("over0").rsplit("clear").next().unwrap().contains("hint"));
}

#[test]
#[ignore = "needs tmux and bash"]
fn long_work_says_what_it_is() {
    let terminal = Terminal::open("bash --norc");
    for (command, words) in [
        ("permgen --stats -a sjt -n 500_000 $(seq 10000)", "measuring "),
        ("permgen --cover 4 $(seq 50)", "building the cover..."),
        ("seq 1000000 | permgen --count >/dev/null", "counting the rows..."),
        ("seq 70000 | permgen -a heap --sample 1 >/dev/null", "finding the first row..."),
    ] {
        terminal.enter(command);
        terminal.showing(words);
        terminal.tmux(&["send-keys", "C-c"]);
    }
}

#[test]
#[ignore = "needs tmux and bash"]
fn progress_fits_forty_columns() {
    let terminal = Terminal::open("bash --norc");
    terminal.tmux(&["resize-window", "-x", "40"]);
    terminal.enter("PS1=; clear; permgen -p -c abcdefghijklmno >/dev/null");
    // Whether the percentage fits too depends on how many digits the position has by now.
    let screen = terminal.showing(" left");
    let shown = screen.rsplit("null").next().unwrap().trim();
    // The capture joins a bar on the second line to the first line, which is padded to the full width.
    let fits = |line: &str| line.len() <= 40 || (line.len() <= 80 && line[40..].starts_with('['));
    assert!(shown.contains("/1307674368000") && shown.lines().all(fits), "{shown}");
    assert!(!shown.contains("[]") && shown.lines().count() <= 2, "{shown}");
}

#[test]
#[ignore = "needs tmux and bash"]
fn a_test_shows_each_stage_and_survives_ctrl_c() {
    let terminal = Terminal::open("bash --norc");
    let script = r#": "$@"; until rm go; do sleep 0.05; done; [ $1 = a ]"#;
    terminal.enter(&format!("permgen --cover 2 a b c d --test '{script}'"));
    for words in ["testing row 1/2", "(1 passed, 0 failed"] {
        terminal.showing(words);
        std::fs::write(terminal.0.path().join("go"), "").unwrap();
    }
    terminal.showing("shrinking: 4 of 4 elements (1 passed, 1 failed");
    terminal.tmux(&["send-keys", "C-c"]);
    assert!(terminal.showing("best so far").contains("\npass: a b c d\nfail: d c b a\n"));
}

#[test]
#[ignore = "needs tmux and bash"]
fn the_result_of_a_test_cannot_drive_the_terminal() {
    let terminal = Terminal::open("bash --norc");
    terminal.enter(r#"permgen --test ': "$@"; [ "$1" = a ]' a $'b\e[2J'"#);
    terminal.showing(r#"fail: b$(printf '\033')'[2J' a"#);
}
