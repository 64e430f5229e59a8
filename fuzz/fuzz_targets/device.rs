//! See [`classbound_fuzz::device`].
#![cfg_attr(fuzzing, no_main)]

classbound_fuzz::target!(device);
