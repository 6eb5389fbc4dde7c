//! The part of a graph that gets displayed. It is chosen breadth first, so that a cut takes what is furthest away.

use std::hash::Hash;

use hashbrown::HashMap;

use crate::sentence::counted;

/// Shared nodes cost nothing to repeat, yet their repetitions must be bounded too.
const EDGES_PER_NODE: usize = 8;

#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub depth: usize,
    pub nodes: usize,
}

pub(crate) struct Node<K> {
    pub key: K,
    /// The length of the shortest way from a root.
    pub depth: usize,
    pub children: Vec<usize>,
    /// How many further children are left out.
    pub omitted: usize,
    /// How often it is a root or a child.
    pub uses: usize,
}

impl<K> Node<K> {
    pub fn is_leaf(&self) -> bool {
        self.children.is_empty() && self.omitted == 0
    }

    /// `… 3 more premises left out`
    pub fn omission(&self, noun: &str) -> Option<String> {
        let more = if self.children.is_empty() { "" } else { "more " };
        (self.omitted > 0).then(|| format!("… {} left out", counted(self.omitted, &format!("{more}{noun}"))))
    }
}

pub(crate) struct Outline<K> {
    /// Each node comes after the first node that has it as a child.
    pub nodes: Vec<Node<K>>,
    pub roots: Vec<usize>,
    omitted_roots: usize,
    bounds: Bounds,
    too_deep: bool,
    too_many: bool,
}

impl<K: Clone + Eq + Hash> Outline<K> {
    pub fn new(roots: Vec<K>, bounds: Bounds, mut children: impl FnMut(&K) -> Vec<K>) -> Self {
        let mut outline = Outline {
            nodes: Vec::new(),
            roots: Vec::new(),
            omitted_roots: 0,
            bounds,
            too_deep: false,
            too_many: false,
        };
        let (mut known, mut edges) = (HashMap::new(), bounds.nodes.saturating_mul(EDGES_PER_NODE));
        let mut admit = |outline: &mut Self, keys: Vec<K>, depth: usize| {
            let (mut admitted, count) = (Vec::new(), keys.len());
            for key in keys {
                let index = known.get(&key).copied().unwrap_or(outline.nodes.len());
                if depth > bounds.depth || index == bounds.nodes || edges == 0 {
                    *if depth > bounds.depth { &mut outline.too_deep } else { &mut outline.too_many } = true;
                    break;
                }
                if index == outline.nodes.len() {
                    known.insert(key.clone(), index);
                    outline.nodes.push(Node { key, depth, children: Vec::new(), omitted: 0, uses: 0 });
                }
                outline.nodes[index].uses += 1;
                edges -= 1;
                admitted.push(index);
            }
            let omitted = count - admitted.len();
            (admitted, omitted)
        };
        (outline.roots, outline.omitted_roots) = admit(&mut outline, roots, 0);
        let mut next = 0;
        while let Some(node) = outline.nodes.get(next) {
            let (keys, depth) = (children(&node.key), node.depth + 1);
            (outline.nodes[next].children, outline.nodes[next].omitted) = admit(&mut outline, keys, depth);
            next += 1;
        }
        outline
    }
}

impl<K> Outline<K> {
    /// Says what is left out and which option brings it back.
    pub fn notice(&self) -> Option<String> {
        let depth = format!("below level {} (--depth)", self.bounds.depth);
        let size = format!("past the first {} (--max-steps)", counted(self.bounds.nodes, "step"));
        let place = match (self.too_deep, self.too_many) {
            (false, false) => return None,
            (true, false) => depth,
            (false, true) => size,
            (true, true) => format!("{depth} or {size}"),
        };
        let statements = match self.omitted_roots {
            0 => String::new(),
            count => format!(", with {}", counted(count, "statement")),
        };
        Some(format!("Left out: what lies {place}{statements}."))
    }
}
