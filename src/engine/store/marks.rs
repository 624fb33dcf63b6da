//! A set of addresses, with one bit for each.

#[derive(Default)]
pub(crate) struct Marks {
    blocks: Vec<u64>,
}

impl Marks {
    /// An empty set with room for the addresses up to and including `end`.
    pub fn up_to(end: usize) -> Marks {
        Marks { blocks: vec![0; end / 64 + 1] }
    }

    pub(super) fn make_room(&mut self, end: usize) {
        self.blocks.resize(self.blocks.len().max(end / 64 + 1), 0);
    }

    #[inline]
    pub fn has(&self, address: u32) -> bool {
        self.blocks[address as usize / 64] >> (address % 64) & 1 == 1
    }

    /// Returns whether the address is new.
    #[inline]
    pub fn add(&mut self, address: u32) -> bool {
        let is_new = !self.has(address);
        self.blocks[address as usize / 64] |= 1 << (address % 64);
        is_new
    }

    #[inline]
    pub fn remove(&mut self, address: u32) {
        self.blocks[address as usize / 64] &= !(1 << (address % 64));
    }

    /// In ascending order.
    pub fn iter(&self) -> impl Iterator<Item = u32> {
        (0..).step_by(64).zip(&self.blocks).flat_map(|(first, &block): (u32, _)| {
            let rests = std::iter::successors(Some(block), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| first + rest.trailing_zeros())
        })
    }

    /// A function that says how many marked addresses lie below a given one.
    pub(super) fn ranks(&self) -> impl Fn(u32) -> u32 {
        let count = |total: &mut u32, block: &u64| Some(std::mem::replace(total, *total + block.count_ones()));
        let before = Vec::from_iter(self.blocks.iter().scan(0, count));
        move |address| {
            let block = address as usize / 64;
            before[block] + (self.blocks[block] & ((1 << (address % 64)) - 1)).count_ones()
        }
    }
}
