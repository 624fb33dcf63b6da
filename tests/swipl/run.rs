//! The command lines that the server gives to editors, run for real.
