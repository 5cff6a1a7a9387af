//! How many replications of which designs a results folder is meant to hold.

use std::collections::BTreeMap;

use crate::design::Design;

#[derive(Default)]
pub struct Goals {
    /// In the order in which they are reported.
    order: Vec<Design>,
    counts: BTreeMap<Design, u32>,
}

impl Goals {
    /// A list that has every design so far also sets their order.
    pub fn raise(&mut self, designs: &[Design], count: u32) {
        for design in designs {
            let goal = self.counts.entry(design.clone()).or_insert_with(|| {
                self.order.push(design.clone());
                0
            });
            *goal = count.max(*goal);
        }
        if designs.len() == self.order.len() {
            self.order = designs.to_vec();
        }
    }

    pub fn count(&self, design: &Design) -> u32 {
        self.counts.get(design).copied().unwrap_or(0)
    }

    pub fn designs(&self) -> Vec<Design> {
        Vec::from_iter(self.order.iter().map(|it| it.in_order_of(&self.order[0])))
    }

    /// The copy that is kept here, so that all the jobs of a design can share one.
    pub fn shared(&self, design: Design) -> Design {
        (self.counts.get_key_value(&design)).map_or(design, |it| it.0.clone())
    }
}
