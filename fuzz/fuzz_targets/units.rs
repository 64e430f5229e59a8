//! See [`classbound_fuzz::units`].
#![cfg_attr(fuzzing, no_main)]

classbound_fuzz::target!(units);
