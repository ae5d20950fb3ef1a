//! The recipes of `docs/runners.md`, run as printed against the real runners.
//!
//! Where a recipe claims to overrule a project's settings, its suite has those settings.

use std::fs;

use super::{Bench, found};
use crate::support::{Ran, Run, bash, numbers};

const PAGE: &str = include_str!("../../../docs/runners.md");

/// The one block of `language` under `heading`.
fn block(heading: &str, language: &str) -> &'static str {
    let section = PAGE.split("\n## ").find_map(|it| it.strip_prefix(&format!("{heading}\n")));
    let blocks: Vec<&str> = section.unwrap().split(&format!("```{language}\n")).skip(1).collect();
    assert_eq!(blocks.len(), 1, "{heading}");
    blocks[0].split_once("```").unwrap().0
}

fn recipe(heading: &str) -> &'static str {
    block(heading, "sh")
}

impl Bench {
    fn write(&self, files: &[(&str, &str)]) {
        for (name, text) in files {
            let path = self.0.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
    }

    fn with_pytest() -> Self {
        Self::after("python3 -m venv .env && .env/bin/pip install pytest")
    }

    fn after(setup: &str) -> Self {
        let bench = Self::new();
        let ran = bench.shell(setup);
        assert!(ran.0.status.success(), "{}", ran.stderr());
        bench
    }

    fn shell(&self, script: &str) -> Ran {
        bash(&format!("PATH=$PWD/.env/bin:$PATH\n{script}"), self.0.path())
            .env("TMPDIR", self.0.path())
            // Only Debian's own build of Node.js looks there for what Debian's mocha needs.
            .env("NODE_PATH", "/usr/share/nodejs")
            .run()
    }

    /// `script` blames `failure` on `spoiler` before `victim`, and sets only `broken` aside.
    #[track_caller]
    fn finds(&self, script: &str, failure: &str, [victim, spoiler]: [&str; 2], broken: &str) {
        let note = format!("in every row, so not a matter of order: {broken}\n");
        let cause = format!("  {spoiler} breaks 1 that runs after it: {failure}\n");
        let rows = found(self.shell(script), &[&note, &cause]);
        assert_eq!(rows, format!("failure: {failure}\n{}", swap(victim, spoiler)));
    }
}

fn swap(victim: &str, spoiler: &str) -> String {
    format!("pass: {victim} {spoiler}\nfail: {spoiler} {victim}\n")
}

const PYTHON: &str = "import os, unittest
print('imported')
class T(unittest.TestCase):
    def test_broken(self):
        with self.subTest(n=1): self.fail()
    def test_fine(self): pass
    def test_reads(self): assert 'SPOILT' not in os.environ
    def test_spoils(self): os.environ['SPOILT'] = '1'
";

#[test]
#[ignore = "needs bash, and Python with pip and its registry"]
fn pytest() {
    let bench = Bench::with_pytest();
    let settings = "[pytest]\naddopts = -v -x -rs --lf test_it.py\nverbosity_test_cases = 2";
    bench.write(&[("test_it.py", PYTHON), ("pytest.ini", settings)]);
    let tests @ [victim, _] = ["test_it.py::T::test_reads", "test_it.py::T::test_spoils"];
    let by_file = recipe("pytest").replace("addopts='", r#"addopts= "@$PERMGEN_ROW"'"#);
    assert_ne!(by_file, recipe("pytest"));
    for script in [recipe("pytest"), &by_file] {
        bench.finds(script, victim, tests, "test_it.py::T::test_broken");
    }
}

#[test]
#[ignore = "needs bash, and Python with pip and its registry"]
fn the_hook_keeps_pytest_from_regrouping_tests() {
    let suite = "import pytest
@pytest.fixture(scope='module', params=[1, 2])
def number(request): pass
def test_a(number): print('ran a')
def test_b(number): print('ran b')
";
    let bench = Bench::with_pytest();
    bench.write(&[("it.py", suite)]);
    let script = "pytest -s it.py::test_{a,b}[{1,2}] | sed -n 's/.*ran //p' | xargs";
    assert_eq!(bench.shell(script).text(), "a b a b\n");
    bench.write(&[("conftest.py", block("pytest", "python"))]);
    assert_eq!(bench.shell(script).text(), "a a b b\n");
}

#[test]
#[ignore = "needs bash and Python 3.11 or later"]
fn unittest() {
    let bench = Bench::new();
    bench.write(&[("tests/__init__.py", ""), ("tests/test_it.py", PYTHON)]);
    bench.finds(
        recipe("unittest"),
        "test_reads (tests.test_it.T.test_reads)",
        ["tests.test_it.T.test_reads", "tests.test_it.T.test_spoils"],
        "test_broken (tests.test_it.T.test_broken)",
    );
    let expects_failure = PYTHON.replace(
        "def test_reads(self): assert 'SPOILT' not in",
        "@unittest.expectedFailure\n    def test_reads(self): assert 'SPOILT' in",
    );
    bench.write(&[("tests/test_it.py", &expects_failure)]);
    found(
        bench.shell(recipe("unittest")),
        &["test_spoils breaks 1 that runs after it: test_reads"],
    );
}

#[test]
#[ignore = "needs bash, and Node.js with npm and its registry"]
fn jest() {
    let bench = Bench::after("echo {} > package.json && npm install jest@30");
    let spec = |name, body| format!("test('{name}', () => {{ const fs = require('fs'); {body} }})");
    bench.write(&[
        ("jest.config.json", r#"{"bail": 1, "maxWorkers": 4, "globalSetup": "./reset.js"}"#),
        ("reset.js", "module.exports = () => require('fs').rmSync('spoilt', {force: true})"),
        ("broken.test.js", &spec("is broken", "console.log('noise'); throw Error()")),
        ("reads.test.js", &spec("reads", "if (fs.existsSync('spoilt')) throw Error()")),
        ("spoils.test.js", &spec("spoils", "fs.writeFileSync('spoilt', '')")),
    ]);
    bench.finds(recipe("jest"), "reads", ["reads.test.js", "spoils.test.js"], "is broken");
}

#[test]
#[ignore = "needs bash and mocha"]
fn mocha() {
    let bench = Bench::new();
    let spec = |name, body| format!("describe('it', () => it('{name}', () => {{ {body} }}))");
    bench.write(&[
        (".mocharc.json", r#"{"sort": true, "parallel": true, "bail": true}"#),
        ("test/broken.js", &spec("is broken", "throw Error()")),
        ("test/fine.js", &spec("is fine", "setInterval(() => {}, 1000)")),
        ("test/fixtures/bad.js", "throw Error()"),
        ("test/reads.cjs", &spec("reads", "if (global.spoilt) throw Error()")),
        ("test/spoils.mjs", &spec("spoils", "global.spoilt = true")),
    ]);
    bench.finds(recipe("mocha"), "it reads", ["test/reads.cjs", "test/spoils.mjs"], "it is broken");
}

#[test]
#[ignore = "needs bash and rspec"]
fn rspec() {
    let bench = Bench::new();
    let spec = |body| format!("RSpec.describe('it') {{ it {{ {body} }} }}");
    bench.write(&[
        (".rspec", "--require helper --fail-fast --pattern spec/**/*_spec.rb"),
        ("spec/helper.rb", "RSpec.configure { |config| config.order = :random }"),
        ("spec/broken_spec.rb", &spec("raise")),
        ("spec/fine_spec.rb", &spec("")),
        ("spec/reads_spec.rb", &spec("raise if $spoilt")),
        ("spec/spoils_spec.rb", &spec("$spoilt = true")),
    ]);
    let files = ["spec/reads_spec.rb", "spec/spoils_spec.rb"];
    bench.finds(recipe("rspec"), "./spec/reads_spec.rb:1", files, "./spec/broken_spec.rb:1");
}

#[test]
#[ignore = "needs bash and prove"]
fn prove() {
    let bench = Bench::new();
    let test = |claim| format!("use Test::More tests => 1; ok({claim});");
    bench.write(&[
        (".proverc", "--shuffle"),
        ("testrules.yml", "seq:\n  - t/reads.t\n  - '**'\n"),
        ("t/broken.t", &test("0")),
        ("t/fine.t", &test("1")),
        ("t/reads.t", &test(r#"!-e "$ENV{TMPDIR}/spoilt""#)),
        ("t/spoils.t", &test(r#"mkdir "$ENV{TMPDIR}/spoilt""#)),
    ]);
    bench.finds(recipe("prove"), "t/reads.t", ["t/reads.t", "t/spoils.t"], "t/broken.t");
}

/// Stands in for pytest in the examples that are about the shell round it, which take hundreds of
/// runs. The test `reads` runs `check`, and `spoils` runs `deed`.
fn stand_in(check: &str, deed: &str) -> Bench {
    let bench = Bench::new();
    let cases = format!("case $test in reads) {check} || exit 1;; spoils) {deed};; esac");
    let script = format!("#!/bin/sh\nfor test; do {cases}; done");
    bench.write(&[(".env/bin/pytest", &script), ("tests.txt", "fine\nreads\nspoils\n")]);
    assert_eq!(bench.shell("chmod +x .env/bin/pytest").text(), "");
    bench
}

const PLAIN: &str = "permgen -i tests.txt --cover 3 --test 'pytest -q'";

#[test]
#[ignore = "needs bash"]
fn a_reset_keeps_one_run_from_failing_the_next() {
    let bench = stand_in("[ ! -s test.db ]", "echo row >> test.db");
    bench.write(&[("clean.db", "")]);
    bench.shell(PLAIN).refused(&["flaky"]);
    assert_eq!(found(bench.shell(recipe("State between runs")), &[]), swap("reads", "spoils"));
}

#[test]
#[ignore = "needs bash"]
fn a_loop_makes_an_intermittent_bug_steady() {
    let every_second_time = "mkdir odd || { rmdir odd; spoilt=1; }";
    let bench = stand_in(r#"[ -z "$spoilt" ]"#, every_second_time);
    bench.shell(PLAIN).refused(&["flaky"]);
    assert_eq!(found(bench.shell(recipe("Intermittent bugs")), &[]), swap("reads", "spoils"));
}

#[test]
#[ignore = "needs bash"]
fn some_shard_finds_a_bug_that_other_tests_clean_up() {
    let bench =
        stand_in(r#"[ -z "$spoilt" ] || ! echo FAILED t.py::reads"#, "spoilt=1;; *) spoilt=");
    bench.write(&[("tests.txt", &format!("reads\nspoils\n{}", numbers(38).replace(' ', "\n")))]);
    let job = |job| bench.shell(&format!("JOB={job}\n{}", recipe("Large suites"))).0.stdout;
    let outputs: Vec<u8> = (1..=4).flat_map(job).collect();
    let expected = format!("failure: t.py::reads\n{}", swap("reads", "spoils"));
    assert_eq!(String::from_utf8(outputs).unwrap(), expected);
}

#[test]
#[ignore = "needs bash"]
fn a_saved_order_is_shrunk() {
    let bench = stand_in(r#"[ -z "$spoilt" ]"#, "spoilt=1");
    bench.write(&[("failing.txt", "a\nspoils\nb\nc\nreads\nd\n")]);
    assert_eq!(found(bench.shell(recipe("A saved failing order")), &[]), swap("reads", "spoils"));
}
