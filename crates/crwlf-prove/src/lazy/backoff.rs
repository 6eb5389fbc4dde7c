//! Makes tries ever rarer while they fail.

#[derive(Clone, Copy, Default)]
pub struct Backoff {
    /// The chances still to let pass, and how many that were after the last failure.
    skips: u32,
    pub wait: u32,
}

impl Backoff {
    #[inline(always)]
    pub fn is_due(&mut self) -> bool {
        let is_due = self.skips == 0;
        self.skips -= u32::from(!is_due);
        is_due
    }

    #[inline(always)]
    pub fn note(&mut self, has_worked: bool) {
        self.wait = if has_worked { 0 } else { self.wait.saturating_mul(2).max(1) };
        self.skips = self.wait;
    }
}
