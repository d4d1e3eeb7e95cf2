//! Sends requests to the engine's worker, and waits for the reports.

use std::{cell::Cell, future::poll_fn, rc::Rc, task::Poll};

use js_sys::{Array, Promise, Reflect};
use serde::{Serialize, de::DeserializeOwned};
use sycamore::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{AbortController, File};

use super::state::host;
use crate::wasm::{from_js, to_js};

/// A rejection by the package, with its `code`, such as `BAD_FILE`.
#[derive(Debug, Clone, PartialEq)]
pub struct Failure {
    pub code: String,
    pub message: String,
}

impl From<JsValue> for Failure {
    fn from(error: JsValue) -> Self {
        let field = |name: &str| Reflect::get(&error, &name.into()).ok().and_then(|value| value.as_string());
        Self {
            code: field("code").unwrap_or_default(),
            message: field("message").unwrap_or_else(|| format!("{error:?}")),
        }
    }
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Self {
        to_js(&error).unwrap_or_default().into()
    }
}

/// The way to the engine for one run of a job. Cancelling the job fails its calls.
#[derive(Clone)]
pub struct Runner {
    controller: AbortController,
    progress: Signal<Option<(String, f64)>>,
    /// Each `[operation, request]` that has been answered.
    pub(super) calls: Array,
}

impl Runner {
    pub(super) fn new(progress: Signal<Option<(String, f64)>>) -> Self {
        Self { controller: AbortController::new().unwrap_throw(), progress, calls: Array::new() }
    }

    pub(super) fn cancel(&self) {
        self.controller.abort();
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.controller.signal().aborted()
    }

    /// Calls a function of the package by its JavaScript name.
    pub async fn call<T: DeserializeOwned>(
        &self,
        operation: &str,
        request: &impl Serialize,
    ) -> Result<T, Failure> {
        let request = to_js(request)?;
        let report = self.run(operation, Array::of1(&request)).await?;
        self.calls.push(&Array::of2(&operation.into(), &request));
        Ok(from_js("report", report)?)
    }

    /// Calls one of the functions that read a file.
    pub async fn read<T: DeserializeOwned>(
        &self,
        operation: &str,
        file: &File,
        options: &impl Serialize,
    ) -> Result<T, Failure> {
        Ok(from_js("report", self.run(operation, Array::of2(file, &to_js(options)?)).await?)?)
    }

    /// Moves the job's progress bar, for work that takes many calls.
    pub fn report(&self, stage: &str, done: f64) {
        if self.progress.is_alive() && !self.is_cancelled() {
            self.progress.set(Some((stage.into(), done)));
        }
    }

    async fn run(&self, operation: &str, inputs: Array) -> Result<JsValue, Failure> {
        let runner = self.clone();
        let report =
            Closure::<dyn Fn(String, f64)>::new(move |stage: String, done| runner.report(&stage, done));
        settled(host().run(operation, inputs, &self.controller.signal(), report.as_ref().unchecked_ref()))
            .await
    }
}

pub(super) async fn settled(promise: Promise) -> Result<JsValue, Failure> {
    Ok(JsFuture::from(promise).await?)
}

/// Runs `work` in the background, for as long as the part of the page that started it lasts.
pub fn spawn(work: impl Future<Output = ()> + 'static) {
    let (scope, alive, mut work) = (use_current_scope(), Rc::new(Cell::new(true)), Box::pin(work));
    let flag = alive.clone();
    on_cleanup(move || flag.set(false));
    spawn_local(poll_fn(move |context| {
        if alive.get() { scope.run_in(|| work.as_mut().poll(context)) } else { Poll::Ready(()) }
    }));
}
