//! Reads a child's standard output and standard error together, so that neither fills up.

use std::io::{self, ErrorKind, Read};
use std::process::Child;
use std::time::Duration;

#[derive(PartialEq)]
pub enum Flow {
    Moving,
    /// Nothing came in the time.
    Silent,
    /// Both pipes have ended.
    Closed,
}

/// One thread can wait for both. Starting two more would slow a tiny model down.
#[cfg(unix)]
pub struct Pipes([Option<io::PipeReader>; 2]);

#[cfg(unix)]
impl Pipes {
    pub fn of(child: &mut Child) -> io::Result<Self> {
        use std::os::fd::OwnedFd;
        let pipes = [
            child.stdout.take().map(OwnedFd::from),
            child.stderr.take().map(OwnedFd::from),
        ];
        Ok(Self(pipes.map(|pipe| pipe.map(Into::into))))
    }

    /// Waits up to `wait` for more of the `output`.
    pub fn read(&mut self, wait: Duration, output: &mut [Vec<u8>; 2]) -> Flow {
        use rustix::event::{PollFd, PollFlags, poll};
        let open = self.0.iter().flatten();
        let mut asked = Vec::from_iter(open.map(|pipe| PollFd::new(pipe, PollFlags::IN)));
        if asked.is_empty() {
            return Flow::Closed;
        } else if poll(&mut asked, wait.try_into().ok().as_ref()) == Ok(0) {
            return Flow::Silent;
        }
        let are_ready = Vec::from_iter(asked.iter().map(|it| !it.revents().is_empty()));
        let open = self.0.iter_mut().zip(output).filter(|it| it.0.is_some());
        for ((pipe, output), _) in open.zip(are_ready).filter(|it| it.1) {
            pipe.take_if(|pipe| !read_some(pipe, output));
        }
        if self.0.iter().all(Option::is_none) {
            Flow::Closed
        } else {
            Flow::Moving
        }
    }
}

/// A thread for each pipe sends its number and its bytes.
#[cfg(not(unix))]
pub struct Pipes(std::sync::mpsc::Receiver<(usize, Vec<u8>)>);

#[cfg(not(unix))]
impl Pipes {
    pub fn of(child: &mut Child) -> io::Result<Self> {
        let (sender, receiver) = std::sync::mpsc::sync_channel(16);
        let pipes: [Option<Box<dyn Read + Send>>; 2] = [
            child.stdout.take().map(|it| Box::new(it) as _),
            child.stderr.take().map(|it| Box::new(it) as _),
        ];
        for (stream, mut pipe) in pipes.into_iter().flatten().enumerate() {
            let (sender, mut bytes) = (sender.clone(), Vec::new());
            std::thread::Builder::new().spawn(move || {
                while read_some(&mut pipe, &mut bytes)
                    && sender.send((stream, std::mem::take(&mut bytes))).is_ok()
                {}
            })?;
        }
        Ok(Self(receiver))
    }

    /// Waits up to `wait` for more of the `output`.
    pub fn read(&mut self, wait: Duration, output: &mut [Vec<u8>; 2]) -> Flow {
        match self.0.recv_timeout(wait) {
            Ok((stream, bytes)) => {
                output[stream].extend(bytes);
                Flow::Moving
            }
            Err(std::sync::mpsc::RecvTimeoutError::Timeout) => Flow::Silent,
            Err(_) => Flow::Closed,
        }
    }
}

/// Adds what one read gives, and says whether there may be more.
fn read_some(pipe: &mut impl Read, output: &mut Vec<u8>) -> bool {
    let mut buffer = [0; 1 << 14];
    match pipe.read(&mut buffer) {
        Ok(count) => {
            output.extend(&buffer[..count]);
            count > 0
        }
        Err(error) => error.kind() == ErrorKind::Interrupted,
    }
}
