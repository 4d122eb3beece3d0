//! Checks the properties of many files on all threads, and hands on each file's report in order.

use super::{files, output};
use crate::check::{Job, Model, NOTHING, Options, PropertyReport, Report, Unread};
use crate::source::budget::Cancellation;
use crate::source::{Error, Warning, printable};
use rayon::prelude::*;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

/// One of several parts of a suite, counted from 1.
#[derive(Clone, Copy)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl std::str::FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let shard = text
            .split_once('/')
            .and_then(|(index, count)| Some(Shard { index: index.parse().ok()?, count: count.parse().ok()? }));
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or("expected I/N with I from 1 to N, as in 2/4")
    }
}

impl std::fmt::Display for Shard {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// The files of a run, each read or failed.
pub struct Suite<'a> {
    pub models: Vec<(String, Result<Model, Unread>)>,
    threads: &'a rayon::ThreadPool,
    cancellation: Cancellation,
}

impl<'a> Suite<'a> {
    pub fn read(paths: &[PathBuf], options: &Options, threads: &'a rayon::ThreadPool) -> Self {
        let read = |(path, error): (PathBuf, Option<Error>)| {
            (path.display().to_string(), error.map_or_else(|| Model::load(&path, options), |error| Err(error.into())))
        };
        Suite {
            models: threads.install(|| files::expand(paths).into_par_iter().with_max_len(1).map(read).collect()),
            threads,
            cancellation: options.cancellation.clone(),
        }
    }

    /// Runs `check` on each selected property. `done` gets each report as soon as those before it are out.
    pub fn check(
        &self,
        shard: Option<Shard>,
        check: impl Fn(&Job, usize) -> Result<PropertyReport, Error> + Sync,
        mut done: impl FnMut(&Report) -> Result<(), Error>,
    ) -> Result<Vec<Report>, Error> {
        let mut jobs: Vec<_> = self
            .models
            .iter()
            .map(|(_, model)| model.as_ref().map_err(Unread::clone).and_then(|model| Ok(Job::new(model)?)))
            .collect();
        let asked: usize = jobs.iter().flatten().map(|job| job.selected.len()).sum();
        if let Some(Shard { index, count }) = shard {
            let mut turns = (1..=count).cycle();
            for job in &mut jobs {
                match job {
                    Ok(job) => job.selected.retain(|_| turns.next() == Some(index)),
                    // They keep their turns, so that the other shards agree on what follows.
                    Err(unread) => unread.headings.retain(|_| turns.next() == Some(index)),
                }
            }
        }
        let mut tasks: Vec<(usize, &Job, usize)> = Vec::new();
        for (file, job) in jobs.iter().enumerate().filter_map(|(file, job)| Some((file, job.as_ref().ok()?))) {
            tasks.extend((0..job.selected.len()).map(|slot| (file, job, slot)));
        }
        // The longest first, so that no thread is left alone with one at the end.
        tasks.sort_by_key(|(_, job, _)| std::cmp::Reverse(job.model.source.text.len()));
        let nothing =
            tasks.is_empty().then_some(if asked > 0 { "there is no property to check in this shard" } else { NOTHING });

        let (bar, next) = (output::progress(Some(tasks.len())), AtomicUsize::new(0));
        let (sender, receiver) = std::sync::mpsc::channel();
        let mut results: Vec<Vec<_>> = jobs.iter().map(|_| Vec::new()).collect();
        let mut reports = Vec::new();
        let work = |sender: std::sync::mpsc::Sender<_>| {
            while let Some(&(file, job, slot)) = tasks.get(next.fetch_add(1, Ordering::Relaxed)) {
                let index = job.selected[slot];
                bar.set_message(printable(&format!("{} {}", job.model.source.name, job.headings[index].name)));
                if sender.send((file, slot, check(job, index))).is_err() {
                    break;
                }
                bar.inc(1);
            }
        };
        let outcome = self.threads.in_place_scope(|scope| {
            for sender in vec![sender; self.threads.current_num_threads().min(tasks.len())] {
                scope.spawn(|_| work(sender));
            }
            let mut arrivals = receiver.into_iter();
            for (file, job) in jobs.iter().enumerate() {
                while job.as_ref().is_ok_and(|job| results[file].len() < job.selected.len()) {
                    let Some((owner, slot, result)) = arrivals.next() else { break };
                    results[owner].push((slot, result));
                }
                results[file].sort_by_key(|&(slot, _)| slot);
                let path = self.models[file].0.clone();
                let report = match (job, nothing) {
                    (Err(unread), _) => Report::unread(path, unread.clone()),
                    (Ok(_), Some(why)) => Report::failed(path, Error::new(why)),
                    (Ok(job), None) => {
                        let mut report = job.report(results[file].drain(..).map(|(_, result)| result).collect());
                        report.warnings.extend(
                            job.headings.is_empty().then(|| Warning { position: None, message: NOTHING.into() }),
                        );
                        report
                    }
                };
                if self.cancellation.is_cancelled() {
                    return Err(Error::new("the models have changed"));
                }
                bar.suspend(|| done(&report))?;
                reports.push(report);
            }
            Ok(())
        });
        bar.finish_and_clear();
        outcome.map(|()| reports)
    }
}
