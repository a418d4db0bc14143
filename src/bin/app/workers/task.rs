//! Background work that a view can start, watch and stop.

use futures::future::{AbortHandle, Abortable, LocalBoxFuture};
use leptos::{prelude::*, task::spawn_local};

/// Runs one future at a time. It stops with the component that made it.
#[derive(Clone, Copy)]
pub struct Task(RwSignal<Option<AbortHandle>>);

impl Task {
    pub fn new() -> Self {
        let task = Self(RwSignal::new(None));
        on_cleanup(move || task.abort());
        task
    }

    /// Stops whatever was running first.
    pub fn spawn(self, work: impl Future<Output = ()> + 'static) {
        self.spawn_boxed(Box::pin(work));
    }

    pub fn stop(self) {
        self.abort();
        self.0.try_set(None);
    }

    pub fn running(self) -> bool {
        self.0.try_with(Option::is_some).unwrap_or(false)
    }

    fn spawn_boxed(self, work: LocalBoxFuture<'static, ()>) {
        self.abort();
        let (handle, registration) = AbortHandle::new_pair();
        self.0.try_set(Some(handle.clone()));
        spawn_local(async move {
            if Abortable::new(work, registration).await.is_ok() && !handle.is_aborted() {
                self.0.try_set(None);
            }
        });
    }

    fn abort(self) {
        self.0.try_with_untracked(|handle| handle.iter().for_each(AbortHandle::abort));
    }
}
