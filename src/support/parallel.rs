//! Parallel work whose digits do not depend on the number of threads, with progress.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    sync::{
        Mutex,
        atomic::{AtomicBool, AtomicUsize, Ordering},
    },
};

type Observer = Box<dyn Fn(&str, f64)>;

/// The most reports of progress in one stage.
const REPORTS: f64 = 1000.0;

/// Fewer chunks than this are done sooner than a browser wakes another thread.
const FEW_CHUNKS: usize = 8;

/// Set when the engine's worker has been ended. A browser lets its pool run on for seconds, unless it stops itself.
pub static ABANDONED: AtomicBool = AtomicBool::new(false);

thread_local! {
    static OBSERVER: RefCell<Option<Observer>> = const { RefCell::new(None) };
    /// Whether this thread is one of several at work on a loop, so that an inner loop has none to call on.
    static IS_SHARING: Cell<bool> = const { Cell::new(false) };
}

/// Runs `job`, telling `observer` the name of each long stage and the fraction of it that is done.
///
/// ```
/// let mut request = stipple::StudyRequest::default();
/// (request.process, request.replicates) = (Some(stipple::Process::poisson(50.0)), Some(5));
/// let (sender, progress) = std::sync::mpsc::channel();
/// stipple::with_progress(move |_stage, done| sender.send(done).unwrap(), || stipple::study(&request))?;
/// assert_eq!(progress.iter().last(), Some(1.0));
/// # stipple::Result::Ok(())
/// ```
pub fn with_progress<T>(observer: impl Fn(&str, f64) + 'static, job: impl FnOnce() -> T) -> T {
    let outer = OBSERVER.replace(Some(Box::new(observer)));
    let result = job();
    OBSERVER.set(outer);
    result
}

/// `task(0), task(1), ..., task(count - 1)`, in parallel, reporting progress as `stage`.
pub fn map<T: Send>(stage: &str, count: usize, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
    collect(0..count, &task, &Stage::new(stage, count))
}

/// Like [`map`], but hands the results to `take` in order, holding only one batch of them at a time.
pub fn for_each<T: Send>(
    stage: &str,
    count: usize,
    task: impl Fn(usize) -> T + Sync,
    mut take: impl FnMut(T),
) {
    let stage = Stage::new(stage, count);
    for range in chunks(count, count.div_ceil(32).max(8 * rayon::current_num_threads())) {
        collect(range, &task, &stage).into_iter().for_each(&mut take);
    }
}

/// `task` on each fixed chunk of `0..count`, in order. Summing these gives the same digits on any pool.
pub fn map_chunks<T: Send>(count: usize, size: usize, task: impl Fn(Range<usize>) -> T + Sync) -> Vec<T> {
    let of_chunk = |chunk: usize| task(chunk * size..count.min((chunk + 1) * size));
    match count.div_ceil(size).max(1) {
        few @ ..FEW_CHUNKS => (0..few).map(of_chunk).collect(),
        many => collect(0..many, &of_chunk, &Stage::default()),
    }
}

fn collect<T: Send>(range: Range<usize>, task: &(dyn Fn(usize) -> T + Sync), stage: &Stage) -> Vec<T> {
    let slots: Vec<Mutex<Option<T>>> = range.clone().map(|_| Mutex::new(None)).collect();
    let fill = |index: usize| {
        let result = task(index);
        *slots[index - range.start].lock().expect("no other task has this slot") = Some(result);
    };
    spread(range.clone(), &fill, stage);
    slots.into_iter().filter_map(|slot| slot.into_inner().ok().flatten()).collect()
}

/// This thread works too: a short loop is then done before the others would have woken. Not generic, so that it is
/// compiled, and downloaded, only once.
fn spread(range: Range<usize>, task: &(dyn Fn(usize) + Sync), stage: &Stage) {
    let next = AtomicUsize::new(range.start);
    let is_wanted = |index: &usize| *index < range.end && !ABANDONED.load(Ordering::Relaxed);
    let work = |stage: &Stage| {
        while let Some(index) = Some(next.fetch_add(1, Ordering::Relaxed)).filter(is_wanted) {
            stage.reach(index);
            task(index);
        }
    };
    let share = |stage: &Stage| {
        IS_SHARING.set(true);
        work(stage);
        IS_SHARING.set(false);
    };
    match if IS_SHARING.get() { 1 } else { rayon::current_num_threads().min(range.len()) } {
        0 | 1 => work(stage),
        threads => rayon::in_place_scope(|scope| {
            (1..threads).for_each(|_| scope.spawn(|_| share(&Stage::default())));
            share(stage);
        }),
    }
}

/// A stage under way. It holds the observer, which keeps the stages nested inside it quiet.
#[derive(Default)]
struct Stage<'a> {
    name: &'a str,
    count: usize,
    observer: Option<Observer>,
    next_report: Cell<f64>,
}

impl<'a> Stage<'a> {
    fn new(name: &'a str, count: usize) -> Self {
        Self { name, count, observer: OBSERVER.take(), next_report: Cell::new(0.0) }
    }

    fn reach(&self, index: usize) {
        let done = index as f64 / self.count as f64;
        if let Some(observer) = self.observer.as_ref().filter(|_| done >= self.next_report.get()) {
            self.next_report.set(done + 1.0 / REPORTS);
            observer(self.name, done);
        }
    }
}

impl Drop for Stage<'_> {
    fn drop(&mut self) {
        if let Some(observer) = self.observer.take() {
            observer(self.name, 1.0);
            OBSERVER.set(Some(observer));
        }
    }
}

pub fn chunks(count: usize, size: usize) -> impl Iterator<Item = Range<usize>> {
    (0..count).step_by(size).map(move |start| start..count.min(start + size))
}

/// Runs `job` on a pool of its own, for tests that compare thread counts.
#[cfg(test)]
pub fn on_threads<T: Send>(threads: usize, job: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(job)
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;

    #[test]
    fn every_thread_of_the_pool_takes_part() {
        let everyone = std::sync::Barrier::new(3);
        let leaders = on_threads(3, || map("", 3, |_| usize::from(everyone.wait().is_leader())));
        assert_eq!(leaders.iter().sum::<usize>(), 1);
    }

    #[test]
    fn reports_rising_progress_for_the_outer_stage_only() {
        // On more threads, the others might do all the work before this one reports.
        on_threads(1, reports);
    }

    fn reports() {
        let seen = Rc::new(RefCell::new(Vec::new()));
        let log = seen.clone();
        let sums = with_progress(
            move |stage, done| log.borrow_mut().push((stage.to_owned(), done)),
            || map("outer", 5000, |i| map("inner", 2, |j| i + j).iter().sum::<usize>()),
        );
        assert_eq!(sums, (0..5000).map(|i| 2 * i + 1).collect::<Vec<_>>());
        let seen = seen.borrow();
        assert!(seen.len() > 2 && seen.iter().all(|(stage, _)| stage == "outer"));
        assert!(seen.is_sorted_by(|a, b| a.1 < b.1) && seen.last().unwrap().1 == 1.0);
    }
}
