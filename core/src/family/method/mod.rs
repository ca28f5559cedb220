//! The ways to answer a question about a family, and the choice between them.
//!
//! | files | job |
//! | --- | --- |
//! | `question` | what can be asked, and the names of the methods |
//! | `choose`, `estimates`, `cutoffs` | which methods to try, in which order and for how long; every number behind that |
//! | `strategy` | the list of attempts, and the loop that runs it |
//! | `portion`, `scan` | a family as a sequence of blocks and diagrams, and its ideals in order |
//! | `diagram/`, `by_diagrams` | the decision diagram of one block, and questions asked of every block in turn |
//! | `plain`, `slices/` | the table of slices, and the families that it serves |
//! | `products/` | product formulas |
//! | `representatives` | one ideal for each double saturation or Hilbert function |
//! | `extremes` | extreme values from theorems |

pub(super) mod by_diagrams;
pub(super) mod choose;
mod cutoffs;
mod diagram;
pub(super) mod estimates;
pub(super) mod extremes;
pub(super) mod plain;
pub(super) mod portion;
pub(super) mod products;
pub(super) mod question;
pub(super) mod representatives;
pub(super) mod scan;
pub(super) mod slices;
pub(super) mod strategy;
