//! Lending memory to a pipe with `vmsplice`, which saves copying it.
//!
//! The pipe keeps references to our pages, and a reader that splices them onwards may hold those
//! for as long as it likes, even after we exit. So the rule is: **bytes once handed over are never
//! written again, and never go back to the allocator.** The region is mapped here and filled
//! forwards. When it is used up, `MADV_DONTNEED` detaches its pages, which stay intact for whoever
//! holds them, and the next store gets fresh ones.
//!
//! Fresh pages beat `write` only if they are huge, so every renewal checks that they are.

use std::ffi::c_void;
use std::io::{self, ErrorKind, Write};
use std::ops::Range;
use std::ptr;

use rustix::io::Errno;
use rustix::mm::{self, Advice, MapFlags, ProtFlags};
use rustix::pipe::{IoSliceRaw, SpliceFlags, fcntl_getpipe_size, fcntl_setpipe_size, vmsplice};
use rustix::stdio::stdout;

use super::pages::Pages;
use super::unix::Output;

/// The largest pipe that an ordinary user may have.
const LARGEST_PIPE: usize = 1 << 20;
const HUGE_PAGE: usize = 2 << 20;
/// Twice the region, so that an aligned region lies inside.
const MAPPED: usize = 2 * HUGE_PAGE;

/// One huge page of our own, which is filled and lent from its start to its end.
struct Region {
    mapping: *mut c_void,
    /// The region is `HUGE_PAGE` bytes from here. It is inside `mapping`, and aligned to its size.
    start: *mut u8,
    /// The bytes of the region before this have been handed over.
    spent: usize,
    /// The kernel refused a splice, so the rest of this buffer is written instead.
    refused: bool,
}

/// Asks for a larger pipe on standard output. A refusal only costs speed.
pub fn enlarge_pipe() {
    if fcntl_getpipe_size(stdout()).is_ok_and(|size| size < LARGEST_PIPE) {
        let _ = fcntl_setpipe_size(stdout(), LARGEST_PIPE);
    }
}

/// Memory to lend, if huge pages are to be had. Up to `reach` bytes at the end of each page go
/// unused, so a large reach is not worth it.
pub fn pages(reach: usize) -> Option<Box<dyn Pages>> {
    if reach > HUGE_PAGE / 4 {
        return None;
    }
    let protection = ProtFlags::READ | ProtFlags::WRITE;
    // SAFETY: the kernel picks the address, so no existing memory is affected.
    let mapping =
        unsafe { mm::mmap_anonymous(ptr::null_mut(), MAPPED, protection, MapFlags::PRIVATE) }
            .ok()?;
    let start = mapping.cast::<u8>().map_addr(|address| address.next_multiple_of(HUGE_PAGE));
    let region = Region { mapping, start, spent: 0, refused: false };
    // SAFETY: the region lies in our mapping, and this advice changes no contents.
    unsafe { mm::madvise(start.cast(), HUGE_PAGE, Advice::LinuxHugepage) }.ok()?;
    Box::new(region).renew()
}

impl Pages for Region {
    fn unspent(&mut self) -> &mut [u8] {
        // SAFETY: the region is mapped for as long as `self` lives, the kernel has initialised it,
        // and the borrow of `self` makes this the only reference.
        let region = unsafe { std::slice::from_raw_parts_mut(self.start, HUGE_PAGE) };
        &mut region[self.spent..]
    }

    fn send(&mut self, part: Range<usize>) -> io::Result<usize> {
        if self.refused {
            return Output::stdout().write(&self.unspent()[part]);
        }
        let bytes = [IoSliceRaw::from_slice(&self.unspent()[part])];
        // SAFETY: the output is the writing end of a pipe, so the kernel only reads these bytes. It
        // has taken a `write` already, which a reading end would have refused.
        match unsafe { vmsplice(stdout(), &bytes, SpliceFlags::empty()) } {
            Ok(sent) => Ok(sent),
            Err(Errno::AGAIN) => Err(Output::stdout().wait()),
            Err(error @ (Errno::INTR | Errno::PIPE)) => Err(error.into()),
            Err(_) => {
                // The caller tries again after an interruption, and that attempt is a `write`.
                self.refused = true;
                Err(ErrorKind::Interrupted.into())
            }
        }
    }

    fn advance(mut self: Box<Self>, used: usize, reach: usize) -> Option<Box<dyn Pages>> {
        self.spent += used;
        if self.refused {
            return None;
        }
        if self.spent + reach < HUGE_PAGE {
            return Some(self);
        }
        self.renew()
    }
}

impl Region {
    /// Swaps the region's pages for fresh ones, and gives up unless they are one huge page.
    fn renew(mut self: Box<Self>) -> Option<Box<dyn Pages>> {
        // SAFETY: the region lies in our mapping, and owning `self` means that nothing borrows it.
        unsafe { mm::madvise(self.start.cast(), HUGE_PAGE, Advice::LinuxDontNeed) }.ok()?;
        self.spent = 0;
        // A store to the first byte brings in the last one too only if the two are on one page.
        // `mincore` would tell directly, but a service's filter of system calls may forbid it.
        self.touch(0);
        let faults = page_faults();
        self.touch(HUGE_PAGE - 1);
        if page_faults() != faults {
            return None;
        }
        Some(self)
    }

    /// Stores to the byte at `at`, so that the kernel must supply its page.
    fn touch(&mut self, at: usize) {
        // SAFETY: the pointer comes from a reference.
        unsafe { ptr::write_volatile(&raw mut self.unspent()[at], 0) };
    }
}

/// How many pages this thread has been given so far.
fn page_faults() -> libc::c_long {
    // SAFETY: all zeroes is a valid `rusage`, and the call writes only to it.
    unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_THREAD, &raw mut usage);
        usage.ru_minflt
    }
}

impl Drop for Region {
    fn drop(&mut self) {
        // SAFETY: the mapping is ours and nothing borrows it. Pages that the pipe still holds
        // outlive it unchanged.
        let _ = unsafe { mm::munmap(self.mapping, MAPPED) };
    }
}
