//! The builds of the workspace that the tasks run.

use std::path::PathBuf;
use std::sync::OnceLock;

use anyhow::{Result, ensure};

use crate::shell::{Run, cargo, target};

#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    /// That of `cargo test`, which checks every sum for overflow. CI has no time for a second one.
    Tests,
    Release,
}

impl Build {
    /// The one that this program is part of. A task uses it, so that nothing is compiled twice.
    pub fn own() -> Self {
        let is_with_the_tests = std::env::current_exe()
            .is_ok_and(|program| program.parent().is_some_and(|directory| directory.ends_with("debug")));
        if is_with_the_tests { Self::Tests } else { Self::Release }
    }

    pub fn directory(self) -> PathBuf {
        target().join(if self == Self::Tests { "debug" } else { "release" })
    }

    pub fn classbound(self) -> PathBuf {
        self.directory().join("classbound")
    }

    /// Once in a run, since cargo would wait for any other task that is compiling.
    pub fn make(self) -> Result<()> {
        static IS_MADE: [OnceLock<bool>; 2] = [const { OnceLock::new() }; 2];
        // Another choice of packages or targets would change features, and so build everything again.
        let flags = if self == Self::Tests { "--lib --bins --tests" } else { "--release" };
        let mut builder = cargo(&format!("build --workspace --exclude classbound-fuzz {flags}"));
        ensure!(*IS_MADE[self as usize].get_or_init(|| builder.run().is_ok()), "the build fails");
        Ok(())
    }
}
