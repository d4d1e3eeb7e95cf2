//! A result that follows its settings. It shows progress, can be cancelled, keeps the last good result
//! when a new one fails, and never passes an old result off as the current one.

use std::{pin::Pin, rc::Rc};

use js_sys::Array;
use serde::{Serialize, de::DeserializeOwned};
use sycamore::{prelude::*, web::tags as h};

use super::{
    runner::{Failure, Runner, spawn},
    state::{app, data},
    widgets::{button, primary_button, problem},
};

/// The view that a job belongs to.
#[derive(Clone, Copy)]
pub(super) struct Owner {
    /// Jobs wait while their view is out of sight.
    pub awake: ReadSignal<bool>,
    /// The calls behind each job's result.
    pub calls: Signal<Vec<Signal<Array>>>,
}

#[derive(Debug, Clone, PartialEq)]
enum Status {
    /// There is nothing to ask.
    Idle,
    /// It starts when it is told to.
    Held,
    Waiting,
    Running,
    Done,
    Failed(String),
}

type Work<T> = Pin<Box<dyn Future<Output = Result<T, Failure>>>>;

pub struct Job<T: 'static> {
    last: Signal<Option<Rc<T>>>,
    control: Control,
}

/// The part of a job that is the same whatever its result.
#[derive(Clone, Copy)]
struct Control {
    status: Signal<Status>,
    progress: Signal<Option<(String, f64)>>,
    runner: Signal<Runner>,
    /// Set to plan the work afresh. True if the user asked for it.
    again: Signal<bool>,
    /// The label of the button that starts it, if it does not start by itself.
    button: Signal<Option<&'static str>>,
}

impl<T> Clone for Job<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Job<T> {}

/// A job of one call, made again whenever a setting or the data that `request` reads changes.
pub fn job<R, T>(operation: &'static str, request: impl Fn() -> Option<R> + 'static) -> Job<T>
where
    R: Serialize + 'static,
    T: DeserializeOwned,
{
    steps(move |runner| request().map(|request| async move { runner.call(operation, &request).await }))
}

/// A job of any number of calls. `plan` reads the settings, and gives the work that they ask for.
pub fn steps<T, W>(plan: impl Fn(Runner) -> Option<W> + 'static) -> Job<T>
where
    W: Future<Output = Result<T, Failure>> + 'static,
{
    let (owner, control) = (use_context::<Owner>(), Control::new());
    let (last, calls, planned) =
        (create_signal(None), create_signal(Array::new()), create_signal(None::<Work<T>>));
    owner.calls.update(|all| {
        all.retain(|calls| calls.is_alive());
        all.push(calls);
    });
    create_effect(move || {
        data();
        last.set(None);
    });
    create_effect(move || {
        // Other data need a new result, even of a plan that does not read them.
        data();
        let runner = control.renew();
        calls.set(Array::new());
        let work = plan(runner).map(|work| Box::pin(work) as Work<T>);
        let status = if work.is_some() { Status::Waiting } else { Status::Idle };
        planned.set_silent(work);
        control.status.set(status);
    });
    let scope = use_current_scope();
    let start = move || async move {
        // By now every setting that changed in the same event has been seen, and `on_demand` too.
        if control.status.get_clone_untracked() != Status::Waiting {
            return;
        }
        if control.button.get_untracked().is_some() && !control.again.replace_silent(false) {
            return control.status.set(Status::Held);
        }
        let (Some(work), runner) = (planned.take_silent(), control.runner.get_clone_untracked()) else {
            return;
        };
        control.status.set(Status::Running);
        match work.await {
            _ if runner.is_cancelled() => {}
            Ok(result) => batch(|| {
                calls.set(runner.calls);
                last.set(Some(Rc::new(result)));
                control.status.set(Status::Done);
            }),
            Err(failure) => control.status.set(Status::Failed(failure.message)),
        }
    };
    create_effect(move || match (control.status.get_clone(), owner.awake.get()) {
        (Status::Waiting, true) => scope.run_in(|| spawn(start())),
        // It would hold up the jobs of the view in front.
        (Status::Running, false) if control.button.get_untracked().is_none() => {
            scope.run_in(|| spawn(async move { control.again.set(false) }))
        }
        _ => {}
    });
    Job { last, control }
}

impl<T> Job<T> {
    /// For slow work: it waits for a button with this label.
    pub fn on_demand(self, label: &'static str) -> Self {
        self.control.button.set(Some(label));
        self
    }

    /// The result of the current settings, once there is one.
    pub fn current(self) -> Option<Rc<T>> {
        self.last.get_clone().filter(|_| self.control.status.get_clone() == Status::Done)
    }

    /// For the plan of a job that adds to this one: `work` once this has its result, and a wait until then.
    pub fn followed_by<W: Future>(self, work: W) -> Option<impl Future<Output = W::Output> + use<T, W>> {
        let status = self.control.status.get_clone();
        let done = status == Status::Done;
        let in_turn = async move { if done { work.await } else { std::future::pending().await } };
        (done || matches!(status, Status::Waiting | Status::Running)).then_some(in_turn)
    }

    /// The job's status, above its result. An old result is dimmed until the new one arrives.
    pub fn show(self, render: impl Fn(Rc<T>) -> View + 'static) -> View {
        let has_result = create_selector(move || self.last.with(Option::is_some));
        self.control.frame(has_result, View::from(move || self.last.get_clone().map(&render)))
    }
}

impl Control {
    fn new() -> Self {
        let progress = create_signal(None);
        let control = Self {
            status: create_signal(Status::Idle),
            progress,
            runner: create_signal(Runner::new(progress)),
            again: create_signal(false),
            button: create_signal(None),
        };
        on_cleanup(move || control.runner.with_untracked(Runner::cancel));
        control
    }

    /// Cancels what is running, and gives the runner for what follows.
    fn renew(self) -> Runner {
        self.again.track();
        let runner = Runner::new(self.progress);
        self.runner.replace_silent(runner.clone()).cancel();
        self.progress.set(None);
        runner
    }

    fn frame(self, has_result: ReadSignal<bool>, result: View) -> View {
        let status = create_selector(move || self.status.get_clone());
        let busy = create_selector(move || matches!(status.get_clone(), Status::Waiting | Status::Running));
        let stale = move || status.get_clone() != Status::Done;
        let outdated = move || {
            has_result.get().then(|| {
                View::from(
                    h::p().class("hint").children("Below is the last result, from before this change."),
                )
            })
        };
        let notice = move || match status.get_clone() {
            Status::Failed(message) => View::from((problem(&message), outdated)),
            Status::Held => {
                let label = self.button.get().unwrap_or("Run again");
                h::div()
                    .class("held")
                    .children((primary_button(label, move || self.again.set(true)), outdated))
                    .into()
            }
            _ => View::new(),
        };
        h::div()
            .class("job")
            .attr("aria-busy", move || busy.get().to_string())
            .bool_attr("hidden", move || status.get_clone() == Status::Idle)
            .children((
                move || busy.get().then(|| self.progress_bar()),
                notice,
                h::div()
                    .class("result")
                    .bool_attr("data-stale", stale)
                    .bool_attr("inert", stale)
                    .children(result),
            ))
            .into()
    }

    fn progress_bar(self) -> View {
        let stage = move || self.progress.get_clone().map_or("Working".into(), |progress| progress.0);
        let done = move || self.progress.get_clone().map(|progress| progress.1.to_string());
        let cancel = move || {
            self.runner.with_untracked(Runner::cancel);
            self.status.set(Status::Held);
        };
        let bar = h::progress().attr("aria-label", "Progress").attr("value", done);
        let cancel = (!app().reporting.get_untracked()).then(|| button("Cancel", cancel));
        h::div()
            .class("progress")
            .children(h::div().children((h::span().children(stage), bar, cancel)))
            .into()
    }
}
