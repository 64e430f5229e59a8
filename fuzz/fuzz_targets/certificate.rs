//! See [`classbound_fuzz::certificate`].
#![cfg_attr(fuzzing, no_main)]

classbound_fuzz::target!(certificate);
