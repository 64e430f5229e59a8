//! See [`classbound_fuzz::checker`].
#![cfg_attr(fuzzing, no_main)]

classbound_fuzz::target!(checker);
