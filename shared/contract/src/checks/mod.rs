//! The checks. Each public function here is one test of [`suite!`](crate::suite).

pub mod browser;
pub mod formats;
pub mod held;
pub mod jumps;
pub mod notes;
pub mod pinned;
pub mod presets;
pub mod released;
pub mod repertoire;
pub mod reports;
pub mod safety;
pub mod sameness;
pub mod sequences;
pub mod settings;
pub mod smoothness;
pub mod songs;
pub mod starting;
pub mod storm;
pub mod voice_stage;

/// Gathers a test's faults, so that one run shows them all.
#[derive(Default)]
struct Faults(Vec<String>);

impl Faults {
    fn unless(&mut self, is_well: bool, fault: impl ToString) {
        self.0.extend((!is_well).then(|| fault.to_string()));
    }
}

impl Drop for Faults {
    fn drop(&mut self) {
        assert!(self.0.is_empty() || std::thread::panicking(), "\n{}", self.0.join("\n"));
    }
}
