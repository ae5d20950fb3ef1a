//! The same bytes through every kind of reader.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, PipeReader, Read};
use std::process::Child;
use std::thread::sleep;
use std::time::Duration;

use itertools::Itertools;
use rustix::pipe::{SpliceFlags, fcntl_setpipe_size, splice};

use crate::support::{Ran, Run, bash, numbers, permgen};

/// About 14 MB, so that the spliced region is renewed several times.
const ARGS: &str = "-a lex -c abcdefghij -n 1300000";

fn expected() -> Vec<u8> {
    (b'a'..=b'j')
        .permutations(10)
        .take(1_300_000)
        .flat_map(|row| row.into_iter().chain([b'\n']))
        .collect()
}

/// Checks what `read` gets, with splicing on and off, and with the pipe blocking and not.
fn check(read: impl Fn(PipeReader, &mut Child) -> Vec<u8>) {
    let expected = expected();
    for (splice, non_blocking) in ["on", "off"].into_iter().cartesian_product([false, true]) {
        let (reader, writer) = io::pipe().unwrap();
        rustix::io::ioctl_fionbio(&writer, non_blocking).unwrap();
        let mut child = permgen(ARGS).env("PERMGEN_SPLICE", splice).stdout(writer).spawn().unwrap();
        assert!(
            read(reader, &mut child) == expected,
            "splice {splice}, non-blocking {non_blocking}"
        );
        Ran(child.wait_with_output().unwrap()).bytes();
    }
}

#[test]
fn a_slow_reader() {
    check(|mut pipe, _| {
        let mut bytes = Vec::new();
        while pipe.by_ref().take(99_991).read_to_end(&mut bytes).unwrap() > 0 {
            sleep(Duration::from_millis(1));
        }
        bytes
    });
}

#[test]
fn a_reader_that_takes_the_last_bytes_after_the_exit() {
    check(|mut pipe, child| {
        let mut bytes = vec![0; 1_300_000 * 11 - 30_000];
        pipe.read_exact(&mut bytes).unwrap();
        assert!(child.wait().unwrap().success());
        pipe.read_to_end(&mut bytes).unwrap();
        bytes
    });
}

/// It keeps references to the writer's pages, and would see any that were rewritten.
#[test]
fn a_reader_that_splices_and_reads_late() {
    check(|pipe, _| {
        let (mut held, mut held_bytes, mut bytes) = (VecDeque::<PipeReader>::new(), 0, Vec::new());
        loop {
            let (reader, writer) = io::pipe().unwrap();
            fcntl_setpipe_size(&writer, 256 << 10).unwrap();
            let moved =
                splice(&pipe, None, &writer, None, 256 << 10, SpliceFlags::empty()).unwrap();
            drop(writer);
            held.push_back(reader);
            held_bytes += moved;
            while (moved == 0 || held_bytes > 6 << 20)
                && let Some(mut oldest) = held.pop_front()
            {
                held_bytes -= oldest.read_to_end(&mut bytes).unwrap();
            }
            if moved == 0 {
                return bytes;
            }
        }
    });
}

#[test]
fn a_stopped_and_continued_writer_loses_nothing() {
    use rustix::process::{Pid, Signal, kill_process};
    check(|mut pipe, child| {
        let mut bytes = Vec::new();
        while pipe.by_ref().take(700_001).read_to_end(&mut bytes).unwrap() > 0 {
            // A blocked write returns short when the process is stopped.
            for signal in [Signal::STOP, Signal::CONT] {
                sleep(Duration::from_millis(2));
                kill_process(Pid::from_child(child), signal).unwrap();
            }
        }
        bytes
    });
}

#[test]
fn a_reader_that_closes_early_ends_the_run_in_silence() {
    for (rows, flags) in [1, 100_000].into_iter().cartesian_product(["", "-p"]) {
        let mut child = permgen(&format!("{flags} -a lex {}", numbers(30))).spawn().unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
        assert!(
            lines
                .take(rows)
                .eq((1..=30).permutations(30).take(rows).map(|row| row.iter().join(" ")))
        );
        Ran(child.wait_with_output().unwrap()).bytes();
    }
}

/// Each of these rows takes a jump, so the first write holds far less than the pipe would take.
#[test]
fn a_slow_mode_does_not_wait_for_a_full_buffer() {
    let mut child =
        permgen(&format!("--sample 99999 --seed 1 --derange {}", numbers(1200))).spawn().unwrap();
    let first_write = child.stdout.take().unwrap().read(&mut vec![0; 1 << 20]).unwrap();
    assert!((1..60_000).contains(&first_write), "{first_write}");
    Ran(child.wait_with_output().unwrap()).bytes();
}

/// All of these are in systemd's `@system-service`, which kills a process for any other.
const SERVICE_CALLS: &str = "access alarm arch_prctl brk clock_nanosleep clone clone3 close dup \
    execve exit exit_group fcntl fstat futex getrandom getrusage gettid ioctl madvise mmap \
    mprotect mremap munmap newfstatat openat poll ppoll pread64 prlimit64 read rseq rt_sigaction \
    rt_sigprocmask rt_sigreturn sched_getaffinity sched_yield set_robust_list set_tid_address \
    sigaltstack statx vmsplice write";

#[test]
#[ignore = "needs strace"]
fn only_the_system_calls_of_a_confined_service_are_made() {
    let folder = tempfile::tempdir().unwrap();
    let script = format!(
        "strace -f -c -U name -o calls permgen -p {ARGS} 2>/dev/null | wc -l >/dev/null
         grep -vE '^(-|syscall|total)' calls"
    );
    let calls = bash(&script, folder.path()).run().text();
    assert!(calls.contains("getrusage"));
    for call in calls.split_whitespace() {
        assert!(SERVICE_CALLS.split(' ').contains(&call), "{call}");
    }
}
