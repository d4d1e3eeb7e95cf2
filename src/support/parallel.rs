//! Parallel work whose digits do not depend on the number of threads, with progress.

use std::{cell::RefCell, ops::Range, sync::Mutex};

use rayon::prelude::*;

type Observer = Box<dyn Fn(&str, f64)>;

thread_local! {
    static OBSERVER: RefCell<Option<Observer>> = const { RefCell::new(None) };
}

/// Runs `job`, telling `observer` the name of each long stage and the fraction of it that is done.
pub fn with_progress<T>(observer: impl Fn(&str, f64) + 'static, job: impl FnOnce() -> T) -> T {
    let outer = OBSERVER.replace(Some(Box::new(observer)));
    let result = job();
    OBSERVER.set(outer);
    result
}

/// `task(0), task(1), ..., task(count - 1)`, in parallel, reporting progress as `stage`.
pub fn map<T: Send>(stage: &str, count: usize, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let mut results = Vec::with_capacity(count);
    for_each(stage, count, task, |result| results.push(result));
    results
}

/// Like [`map`], but hands the results to `take` in order, holding only one batch of them at a time.
pub fn for_each<T: Send>(
    stage: &str,
    count: usize,
    task: impl Fn(usize) -> T + Sync,
    mut take: impl FnMut(T),
) {
    // Only this thread may call the observer, so it reports between batches.
    // Taking it keeps the stages nested inside a task quiet.
    let observer = OBSERVER.take();
    let batch = count.div_ceil(32).max(4 * rayon::current_num_threads());
    for range in chunks(count, batch) {
        if let Some(observer) = &observer {
            observer(stage, range.start as f64 / count as f64);
        }
        collect(range, &task).into_iter().for_each(&mut take);
    }
    if let Some(observer) = &observer {
        observer(stage, 1.0);
    }
    OBSERVER.set(observer);
}

/// `task` on each fixed chunk of `0..count`, in order. Summing these gives the same digits on any pool.
pub fn map_chunks<T: Send>(count: usize, size: usize, task: impl Fn(Range<usize>) -> T + Sync) -> Vec<T> {
    if count <= size {
        return vec![task(0..count)];
    }
    collect(0..count.div_ceil(size), &|chunk| task(chunk * size..count.min((chunk + 1) * size)))
}

fn collect<T: Send>(range: Range<usize>, task: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    let slots: Vec<Mutex<Option<T>>> = range.clone().map(|_| Mutex::new(None)).collect();
    spread(slots.len(), &|slot| {
        let result = task(range.start + slot);
        *slots[slot].lock().expect("no other task has this slot") = Some(result);
    });
    slots.into_iter().filter_map(|slot| slot.into_inner().ok().flatten()).collect()
}

/// Not generic, so that rayon's machinery is compiled, and downloaded, only once.
fn spread(count: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().for_each(task);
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
    fn reports_rising_progress_for_the_outer_stage_only() {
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
