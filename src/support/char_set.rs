//! Sets of characters, as ranges.

use std::ops::RangeInclusive;

/// A set of Unicode scalar values.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CharSet {
    /// Rising, apart from each other, and clear of the surrogates.
    ranges: Vec<(u32, u32)>,
}

const SCALARS: [(u32, u32); 2] = [(0, 0xD7FF), (0xE000, char::MAX as u32)];

impl CharSet {
    /// The characters in any of these inclusive ranges of code points.
    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let clip = |(low, high): (u32, u32)| SCALARS.map(|(first, last)| (low.max(first), high.min(last)));
        let mut sorted: Vec<_> = ranges.into_iter().flat_map(clip).filter(|(low, high)| low <= high).collect();
        sorted.sort_unstable();
        let mut ranges: Vec<(u32, u32)> = Vec::new();
        for (low, high) in sorted {
            match ranges.last_mut() {
                Some(last) if low <= last.1 + 1 => last.1 = last.1.max(high),
                _ => ranges.push((low, high)),
            }
        }
        Self { ranges }
    }

    pub fn code_points(&self) -> &[(u32, u32)] {
        &self.ranges
    }

    pub fn ranges(&self) -> impl Iterator<Item = RangeInclusive<char>> + '_ {
        self.ranges.iter().filter_map(|&(low, high)| Some(char::from_u32(low)?..=char::from_u32(high)?))
    }

    pub fn len(&self) -> usize {
        self.ranges.iter().map(|(low, high)| (high - low + 1) as usize).sum()
    }

    pub fn contains(&self, character: char) -> bool {
        let at = self.ranges.partition_point(|&(_, high)| high < character as u32);
        self.ranges.get(at).is_some_and(|&(low, _)| low <= character as u32)
    }

    /// The member that is easiest to read and to type.
    pub fn readable(&self) -> Option<char> {
        let plain = ('a'..='z').chain('0'..='9').chain('A'..='Z').chain('!'..='~').chain([' ']);
        let sample = || self.ranges().flat_map(|range| range.take(256));
        (plain.into_iter().find(|&character| self.contains(character)))
            .or_else(|| sample().find(|character| character.is_alphanumeric()))
            .or_else(|| sample().find(|character| !character.is_control()))
            .or_else(|| sample().next())
    }

    /// Splits `sets` where they overlap. Gives disjoint atoms, in the order of their first
    /// characters, and for each set the atoms that make it up.
    ///
    /// The ends of all ranges cut the characters into stretches, and those that lie in the same sets are one atom. So
    /// `[a-e]` and `[c]` give the atoms `[abde]` and `[c]`; the first set has both.
    pub fn atoms(sets: &[Self]) -> (Vec<Self>, Vec<Vec<usize>>) {
        let mut cuts: Vec<u32> =
            sets.iter().flat_map(|set| &set.ranges).flat_map(|&(low, high)| [low, high + 1]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let mut owners = vec![Vec::new(); cuts.len()];
        for (index, set) in sets.iter().enumerate() {
            for &(low, high) in &set.ranges {
                let stretches = cuts.partition_point(|&cut| cut < low)..cuts.partition_point(|&cut| cut <= high);
                owners[stretches].iter_mut().for_each(|owners| owners.push(index));
            }
        }
        let mut atoms: Vec<Self> = Vec::new();
        let mut parts = vec![Vec::new(); sets.len()];
        let mut atom_of = rustc_hash::FxHashMap::default();
        for (stretch, owners) in owners.iter().enumerate().filter(|(_, owners)| !owners.is_empty()) {
            let atom = *atom_of.entry(owners).or_insert_with(|| {
                owners.iter().for_each(|&owner| parts[owner].push(atoms.len()));
                atoms.push(Self::default());
                atoms.len() - 1
            });
            atoms[atom].ranges.push((cuts[stretch], cuts[stretch + 1] - 1));
        }
        (atoms, parts)
    }
}

impl From<char> for CharSet {
    fn from(character: char) -> Self {
        Self { ranges: vec![(character as u32, character as u32)] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_merge_and_skip_the_surrogates() {
        assert_eq!(CharSet::new([(5, 9), (1, 4), (20, 10)]).code_points(), [(1, 9)]);
        assert_eq!(CharSet::new([(0, u32::MAX)]).len(), ('\0'..=char::MAX).count());
    }

    #[test]
    fn sets_split_only_where_they_overlap() {
        let (atoms, parts) = CharSet::atoms(&[CharSet::new([(1, 9)]), CharSet::new([(4, 5), (20, 21)])]);
        let ranges: Vec<_> = atoms.iter().map(CharSet::code_points).collect();
        assert_eq!(ranges, [&[(1, 3), (6, 9)][..], &[(4, 5)], &[(20, 21)]]);
        assert_eq!(parts, [[0, 1], [1, 2]]);
    }
}
