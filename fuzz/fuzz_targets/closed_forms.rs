//! See [`classbound_fuzz::closed_forms`].
#![cfg_attr(fuzzing, no_main)]

classbound_fuzz::target!(closed_forms);
