//! Reads the labels of version 3. No statement's truth depends on them.

use crate::format::{Label, VERSION_3};
use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::Result;

/// Reads what follows the statements, to the end of the file.
pub(crate) fn read(d: &mut Derivation) -> Result<Vec<Label>> {
    let (mut labels, budget) = (Vec::new(), &d.terms.budget);
    let count = if d.version >= VERSION_3 { d.reader.part().number()? } else { 0 };
    for _ in 0..count {
        let (key, value) = (d.reader.text("a label is not UTF-8")?, d.reader.text("a label is not UTF-8")?);
        // The allocator takes up to 32 bytes more for each.
        budget.memory(key.len() + value.len() + 64)?;
        budget.push(&mut labels, Label { key: key.into(), value: value.into() })?;
    }
    d.reader.close()?;
    Ok(labels)
}
