//! Bounds for the CSIDH-512 field on a Cortex-M3, with no allocator. The same program runs on the host.
#![cfg_attr(target_os = "none", no_std, no_main)]

mod certificate;
mod csidh;

#[cfg(target_os = "none")]
#[cortex_m_rt::entry]
fn main() -> ! {
    use cortex_m_semihosting::{debug, hio};
    use panic_semihosting as _;

    let succeeded = hio::hstdout().is_ok_and(|mut output| csidh::report(&mut output).is_ok());
    debug::exit(if succeeded { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    loop {
        cortex_m::asm::wfi();
    }
}

#[cfg(not(target_os = "none"))]
fn main() -> core::fmt::Result {
    let mut output = String::new();
    let outcome = csidh::report(&mut output);
    print!("{output}");
    outcome
}
