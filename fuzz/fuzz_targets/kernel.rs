//! See [`classbound_fuzz::kernel`].
#![cfg_attr(fuzzing, no_main)]

classbound_fuzz::target!(kernel);
