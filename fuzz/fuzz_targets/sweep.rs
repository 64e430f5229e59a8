//! See [`classbound_fuzz::sweep`].
#![cfg_attr(fuzzing, no_main)]

classbound_fuzz::target!(sweep);
