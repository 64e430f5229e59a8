//! See [`classbound_fuzz::norms`].
#![cfg_attr(fuzzing, no_main)]

classbound_fuzz::target!(norms);
