//! Rows on their way from a renderer to the sink, and what to say if they do not all arrive.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::algo::Block;
use crate::cli::ending::{Stop, settle};
use crate::cli::flags::args::Args;
use crate::cli::progress::{Extent, Progress};
use crate::os::{Device, signals};
use crate::render::{Chunk, Format, Renderer};
use crate::sequence::Cursor;
use crate::sink::{Cut, Sink};

/// A buffer that has taken this long to fill is sent as it is.
const LINGER: Duration = Duration::from_millis(50);

/// A row is built in memory, and in a table each of its lines has its index.
const LONGEST_ROW: usize = 1 << 30;

/// Gives the flags that go on after so many rows.
pub type Resume<'a> = &'a dyn Fn(u64) -> Option<String>;

pub struct Printer<'a> {
    format: Format,
    resume: Resume<'a>,
    sink: Sink,
    chunk: Chunk,
    pub progress: Option<Progress>,
    /// Whole rows sent so far.
    written: u64,
    clock: Clock,
}

/// Tells when rows come too slowly, looking at the time less often while they come fast.
struct Clock {
    began: Instant,
    elapsed: Duration,
    /// The rows or blocks between two looks, and those left until the next.
    batch: usize,
    left: usize,
}

impl Clock {
    #[inline]
    fn is_late(&mut self) -> bool {
        self.left -= 1;
        if self.left > 0 {
            return false;
        }
        let before = std::mem::replace(&mut self.elapsed, self.began.elapsed());
        self.batch =
            if self.elapsed - before < LINGER / 100 { (2 * self.batch).min(256) } else { 1 };
        self.left = self.batch;
        self.elapsed >= LINGER
    }

    fn started(batch: usize) -> Self {
        Self { began: Instant::now(), elapsed: Duration::ZERO, batch, left: batch }
    }
}

impl<'a> Printer<'a> {
    pub fn new(args: &Args, extent: Option<Extent>, resume: Resume<'a>, may_splice: bool) -> Self {
        let (sink, format) = (Sink::stdout(may_splice), args.format.unwrap_or_default());
        // Otherwise there is nothing to tidy or to say, and the default action is the quickest.
        if args.progress || sink.device() == Device::File {
            signals::catch(args.progress);
        }
        if sink.device() != Device::File {
            signals::stop_waiting();
        }
        let progress = args.progress.then(|| Progress::printing(extent, sink.device(), format));
        Self {
            format,
            resume,
            sink,
            chunk: Chunk::default(),
            progress,
            written: 0,
            clock: Clock::started(1),
        }
    }

    /// Prints all of `rows`, of which none is above `longest`. The last may stay in the buffer.
    #[inline]
    pub fn print(
        &mut self,
        rows: &mut Cursor,
        renderer: &mut Renderer,
        longest: usize,
    ) -> Result<()> {
        self.make_room(renderer.reach(longest))?;
        renderer.begin(rows, self.sink.buffer().0, &mut self.chunk);
        while !rows.is_done() {
            let (most, (buffer, full)) = (renderer.most_rows(rows.length()), self.sink.buffer());
            renderer.render(rows, most, buffer, &mut self.chunk)?;
            self.flush_if_due(full)?;
        }
        Ok(())
    }

    /// The same for blocks that were kept.
    #[inline]
    pub fn replay(
        &mut self,
        blocks: &[Block],
        renderer: &mut Renderer,
        longest: usize,
    ) -> Result<()> {
        self.make_room(renderer.reach(longest))?;
        blocks.iter().try_for_each(|block| {
            let (buffer, full) = self.sink.buffer();
            renderer.render_block(block, buffer, &mut self.chunk);
            self.flush_if_due(full)
        })
    }

    /// Prints a line that stands for one row.
    pub fn line(&mut self, line: &[u8]) -> Result<()> {
        self.make_room(line.len())?;
        let ((buffer, full), start) = (self.sink.buffer(), self.chunk.len());
        buffer[start..][..line.len()].copy_from_slice(line);
        self.chunk.extend(start + line.len(), 1);
        self.flush_if_due(full)
    }

    #[inline]
    fn flush_if_due(&mut self, full: usize) -> Result<()> {
        if self.chunk.len() >= full || self.clock.is_late() { self.flush() } else { Ok(()) }
    }

    #[inline]
    fn make_room(&mut self, reach: usize) -> Result<()> {
        if reach > self.sink.reach() {
            ensure!(
                reach <= LONGEST_ROW,
                "a row could pass the limit of 1 GiB. Use fewer elements, or drop --number"
            );
            self.flush()?;
            self.sink.reserve(reach);
        }
        Ok(())
    }

    /// Sends what is in the buffer. Fails with a [`Stop`] if it cannot, or a signal has come.
    pub fn flush(&mut self) -> Result<()> {
        let cut = self
            .send()
            .err()
            .or_else(|| signals::caught().map(|_| Cut { written: 0, error: None }));
        self.clock = Clock::started(self.clock.batch);
        cut.map_or(Ok(()), |cut| Err(self.stop(cut).into()))
    }

    /// Ends the run. After a refusal, the rows before it are still sent.
    pub fn finish(mut self, outcome: Result<()>) -> Result<()> {
        if !outcome.as_ref().is_err_and(|error| error.is::<Stop>()) {
            self.flush()?;
        }
        signals::stop_waiting();
        outcome.map(|()| self.progress.into_iter().for_each(Progress::finish))
    }

    fn send(&mut self) -> Result<(), Cut> {
        let (len, rows, written) = (self.chunk.len(), self.chunk.rows() as u64, self.written);
        // A file never stalls, and must end on a whole row.
        let must_finish = self.sink.device() == Device::File;
        let go_on = || must_finish || signals::caught().is_none();
        match &self.progress {
            None => self.sink.send(len, |_| go_on())?,
            Some(progress) => progress.step_aside(|| {
                self.sink.send(len, |sent| {
                    progress.show(written + rows * sent as u64 / len as u64);
                    go_on()
                })
            })?,
        }
        self.written += rows;
        self.chunk.clear();
        self.progress.as_ref().inspect(|progress| progress.show(self.written));
        Ok(())
    }

    fn stop(&mut self, cut: Cut) -> Stop {
        let (rows, partial) = self.chunk.whole_rows(self.sink.buffer().0, cut.written, self.format);
        self.written += rows as u64;
        let (progress, settled) = (self.progress.take(), settle());
        signals::stop_waiting();
        // Ctrl-C kills the reader too, so a signal outranks the failed write that follows from it.
        if let (Some(error), None) = (cut.error, signals::caught()) {
            drop(progress);
            let failure = || Stop::write(&error, || format!(". {}", self.advice(partial)));
            return settled.err().unwrap_or_else(failure);
        }
        // Signals are caught only where there is something to say.
        progress.into_iter().for_each(|mut progress| progress.meter.end(true));
        let message = match settled {
            Err(Stop::Failed(message)) => message,
            _ => format!("interrupted. {}", self.advice(partial)),
        };
        Stop::Signal(signals::caught().unwrap_or_default(), message)
    }

    /// How far the output got, and how to go on from there.
    fn advice(&self, partial: usize) -> String {
        let mut advice = format!("Rows written: {}", self.written);
        if partial > 0 {
            advice += &format!(", and {partial} bytes of a partial row");
        }
        let Some(flags) = (self.resume)(self.written) else { return advice };
        advice += "; ";
        if partial > 0 && self.sink.device() == Device::File {
            advice += &format!("cut those off (truncate -s -{partial} FILE), then ");
        }
        advice += &format!("resume with {flags}");
        if self.sink.device() == Device::Pipe {
            advice +=
                "\nThe reader may not have used every row yet; --number gives it each row's index";
        }
        advice
    }
}
