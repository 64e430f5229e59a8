//! See [`classbound_fuzz::field_text`].
#![cfg_attr(fuzzing, no_main)]

classbound_fuzz::target!(field_text);
