//! Rows on their way from a renderer to the sink, and what to say if they do not all arrive.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::algo::Block;
use crate::cli::ending::{Stop, settle};
use crate::cli::flags::args::Args;
use crate::cli::progress::{Extent, Progress};
use crate::os::{Device, signals};
use crate::render::{Chunk, Delivered, Format, Renderer};
use crate::sequence::Cursor;
use crate::sink::{Buffer, ShortSend, Sink};

/// A buffer that has taken this long to fill is sent as it is.
const LINGER: Duration = Duration::from_millis(50);

/// Rows come fast if a whole batch of them takes less than this.
const QUICK_BATCH: Duration = Duration::from_micros(500);
/// The most rows or blocks between two looks at the time.
const LARGEST_BATCH: usize = 256;

/// The most bytes in a row, which is built in memory. The cells have a smaller limit of their own,
/// but a numbered table repeats the index on each line of a row.
const LONGEST_ROW: usize = 1 << 30;

/// Gives the flags that resume the run after so many rows, if any can.
pub type Resume<'a> = &'a dyn Fn(u64) -> Option<String>;

/// Fills the sink's buffers with rows, and sends each when it is full or has waited too long.
pub struct Printer<'a> {
    format: Format,
    resume: Resume<'a>,
    sink: Sink,
    /// What the sink's current buffer holds.
    chunk: Chunk,
    pub progress: Option<Progress>,
    /// Whole rows sent so far.
    written: u64,
    clock: Clock,
}

/// Tells when a buffer fills too slowly. Looking at the time costs more than a short row, so the
/// clock looks once for a *batch* of rows or blocks, and doubles the batch while they come fast.
struct Clock {
    /// When the buffer was begun.
    began: Instant,
    /// The time since `began`, at the last look.
    elapsed: Duration,
    batch: usize,
    /// The rows or blocks left until the next look.
    left: usize,
}

impl Clock {
    fn started(batch: usize) -> Self {
        Self { began: Instant::now(), elapsed: Duration::ZERO, batch, left: batch }
    }

    /// Counts one row or block, and looks at the time if that ends the batch.
    #[inline]
    fn tick(&mut self) {
        self.left -= 1;
        if self.left > 0 {
            return;
        }
        let elapsed = self.began.elapsed();
        let was_quick = elapsed - self.elapsed < QUICK_BATCH;
        self.elapsed = elapsed;
        self.batch = if was_quick { (2 * self.batch).min(LARGEST_BATCH) } else { 1 };
        self.left = self.batch;
    }

    /// Whether the buffer had waited too long at the last look.
    #[inline]
    fn is_late(&self) -> bool {
        self.elapsed >= LINGER
    }
}

impl<'a> Printer<'a> {
    pub fn new(args: &Args, extent: Option<Extent>, resume: Resume<'a>, may_splice: bool) -> Self {
        let sink = Sink::stdout(may_splice);
        let format = args.format.unwrap_or_default();
        // Without a bar to tidy or a file to end on a whole row, a signal's default action will do.
        if args.progress || sink.device() == Device::File {
            signals::catch(args.progress);
        }
        if sink.device() != Device::File {
            signals::stop_waiting();
        }
        let progress = if args.progress {
            Some(Progress::printing(extent, sink.device(), format))
        } else {
            None
        };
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

    /// Prints all of `rows`, of which none has more than `longest` places. The last rows may stay
    /// in the buffer.
    #[inline]
    pub fn print(
        &mut self,
        rows: &mut Cursor,
        renderer: &mut Renderer,
        longest: usize,
    ) -> Result<()> {
        self.make_room(renderer.reach(longest))?;
        renderer.begin(rows, self.sink.buffer().bytes, &mut self.chunk);
        while !rows.is_done() {
            let most = renderer.most_rows(rows.length());
            let Buffer { bytes, full } = self.sink.buffer();
            renderer.render(rows, most, bytes, &mut self.chunk)?;
            self.flush_if_due(full)?;
        }
        Ok(())
    }

    /// Like [`Printer::print`], for blocks that were kept.
    #[inline]
    pub fn replay(
        &mut self,
        blocks: &[Block],
        renderer: &mut Renderer,
        longest: usize,
    ) -> Result<()> {
        self.make_room(renderer.reach(longest))?;
        for block in blocks {
            let Buffer { bytes, full } = self.sink.buffer();
            renderer.render_block(block, bytes, &mut self.chunk);
            self.flush_if_due(full)?;
        }
        Ok(())
    }

    /// Prints a line that stands for one row.
    pub fn line(&mut self, line: &[u8]) -> Result<()> {
        self.make_room(line.len())?;
        let Buffer { bytes, full } = self.sink.buffer();
        let start = self.chunk.len();
        bytes[start..][..line.len()].copy_from_slice(line);
        self.chunk.extend(start + line.len(), 1);
        self.flush_if_due(full)
    }

    /// Sends the buffer if it has reached the length `full`, or has waited too long.
    #[inline]
    fn flush_if_due(&mut self, full: usize) -> Result<()> {
        if self.chunk.len() >= full {
            return self.flush();
        }
        self.clock.tick();
        if self.clock.is_late() {
            return self.flush();
        }
        Ok(())
    }

    /// Makes sure that `reach` bytes can be written to a buffer that is not yet full.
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

    /// Sends what is in the buffer. Fails with a [`Stop`] if that fails, or a signal has come.
    pub fn flush(&mut self) -> Result<()> {
        let sent = self.send();
        self.clock = Clock::started(self.clock.batch);
        let short_send = match sent {
            Err(short_send) => short_send,
            // The buffer is empty again, so none of it is out.
            Ok(()) if signals::caught().is_some() => ShortSend { written: 0, error: None },
            Ok(()) => return Ok(()),
        };
        Err(self.stop(short_send).into())
    }

    /// Ends the run. After a refusal, the rows before it are still sent.
    pub fn finish(mut self, outcome: Result<()>) -> Result<()> {
        let has_stopped = outcome.as_ref().is_err_and(|error| error.is::<Stop>());
        if !has_stopped {
            self.flush()?;
        }
        signals::stop_waiting();
        outcome?;
        if let Some(progress) = self.progress {
            progress.finish();
        }
        Ok(())
    }

    /// Hands the buffer to the sink, and keeps the progress up to date meanwhile.
    fn send(&mut self) -> Result<(), ShortSend> {
        let len = self.chunk.len();
        let rows = self.chunk.rows() as u64;
        // A file never stalls, and must end on a whole row.
        let must_finish = self.sink.device() == Device::File;
        let go_on = || must_finish || signals::caught().is_none();
        match &self.progress {
            None => self.sink.send(len, |_| go_on())?,
            Some(progress) => {
                let show_and_go_on = |bytes_sent: usize| {
                    progress.show(self.written + rows * bytes_sent as u64 / len as u64);
                    go_on()
                };
                progress.step_aside(|| self.sink.send(len, show_and_go_on))?;
                progress.show(self.written + rows);
            }
        }
        self.written += rows;
        self.chunk.clear();
        Ok(())
    }

    /// Tidies up after a failed write or a signal, and words what happened.
    fn stop(&mut self, ShortSend { written, error }: ShortSend) -> Stop {
        let Delivered { whole_rows, partial_bytes } =
            self.chunk.delivered(self.sink.buffer().bytes, written, self.format);
        self.written += whole_rows as u64;
        let progress = self.progress.take();
        let settled = settle();
        signals::stop_waiting();

        // Ctrl-C kills the reader too, so a signal outranks the failed write that follows from it.
        if let (Some(error), None) = (error, signals::caught()) {
            drop(progress);
            if let Err(unsettled) = settled {
                return unsettled;
            }
            return Stop::write(&error, || format!(". {}", self.advice(partial_bytes)));
        }
        if let Some(mut progress) = progress {
            progress.meter.end(true);
        }
        let message = match settled {
            Err(Stop::Failed(message)) => message,
            _ => format!("interrupted. {}", self.advice(partial_bytes)),
        };
        Stop::Signal(signals::caught().unwrap_or_default(), message)
    }

    /// How far the output got, and how to go on from there. `partial` bytes follow the last whole
    /// row.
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
