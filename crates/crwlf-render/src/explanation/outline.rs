//! The part of a graph that gets displayed. What is nearest to a root comes first, so a cut takes the furthest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use hashbrown::HashMap;

use crwlf_notation::print::counted;

use crate::explanation::source::Explanation;

/// Shared nodes cost nothing to repeat, yet their repetitions must be bounded too.
const EDGES_PER_NODE: usize = 8;
/// How many more edges may wait than can be displayed, since a nearer one may still overtake them.
const WAITING: usize = 1 << 20;

/// The length of an edge to an aside: it is displayed only if there is room to spare, and is not missed otherwise.
pub const ASIDE: u32 = 1000;

pub struct Node<K, L> {
    pub key: K,
    pub label: L,
    /// The number of edges on the nearest way from a root.
    pub depth: usize,
    pub children: Vec<usize>,
    /// How many further children are left out.
    pub omitted: usize,
    /// How often it is a root or a child.
    pub uses: usize,
}

impl<K, L> Node<K, L> {
    pub fn is_leaf(&self) -> bool {
        self.children.is_empty() && self.omitted == 0
    }

    /// `… 3 more premises left out`
    pub fn omission(&self, noun: &str) -> Option<String> {
        let more = if self.children.is_empty() { "" } else { "more " };
        (self.omitted > 0).then(|| format!("… {} left out", counted(self.omitted, &format!("{more}{noun}"))))
    }
}

pub struct Outline<K, L> {
    /// Each node comes after the first node that has it as a child.
    pub nodes: Vec<Node<K, L>>,
    pub roots: Vec<usize>,
    omitted_roots: usize,
    /// The limit on depth, if it has cut anything.
    too_deep: Option<usize>,
    too_many: bool,
}

/// An edge that may be displayed.
struct Edge<K> {
    parent: Option<usize>,
    /// Taken once the edge is decided.
    key: Option<K>,
    child: Option<usize>,
    is_aside: bool,
}

impl<K: Clone + Eq + Hash, L> Outline<K, L> {
    /// `expand` gives the label of a node, and its children with the length of the edge to each.
    pub fn new(roots: Vec<K>, bounds: &Explanation, mut expand: impl FnMut(&K) -> (L, Vec<(K, u32)>)) -> Self {
        let mut outline = Outline {
            nodes: Vec::new(),
            roots: Vec::new(),
            omitted_roots: roots.len(),
            too_deep: None,
            too_many: false,
        };
        let mut room = bounds.max_steps.saturating_mul(EDGES_PER_NODE);
        let most_waiting = room.saturating_add(WAITING);
        let edge = |parent, key, length| Edge { parent, key: Some(key), child: None, is_aside: length >= ASIDE };
        let mut edges: Vec<_> = roots.into_iter().take(room).map(|key| edge(None, key, 0)).collect();
        let mut waiting: BinaryHeap<_> = (0..edges.len()).map(|number| Reverse((0_u64, number))).collect();
        let mut known = HashMap::new();

        while let Some(Reverse((distance, number))) = waiting.pop().filter(|_| room > 0) {
            let (parent, key) = (edges[number].parent, edges[number].key.take().expect("each edge waits once"));
            let index = known.get(&key).copied().unwrap_or(outline.nodes.len());
            if index == outline.nodes.len() {
                if index == bounds.max_steps || bounds.is_spent() {
                    continue;
                }
                let depth = parent.map_or(0, |parent| outline.nodes[parent].depth + 1);
                let (label, children) = expand(&key);
                bounds.spend(children.len() + bounds.printer.work.take() / 8);
                let omitted = children.iter().filter(|&&(_, length)| length < ASIDE).count();
                if depth < bounds.max_depth {
                    for (key, length) in children.into_iter().take(room.min(most_waiting - edges.len())) {
                        waiting.push(Reverse((distance + u64::from(length), edges.len())));
                        edges.push(edge(Some(index), key, length));
                    }
                }
                known.insert(key.clone(), index);
                outline.nodes.push(Node { key, label, depth, children: Vec::new(), omitted, uses: 0 });
            }
            edges[number].child = Some(index);
            room -= 1;
        }

        for Edge { parent, child, is_aside, .. } in edges {
            let Some(child) = child else { continue };
            outline.nodes[child].uses += 1;
            let (children, omitted) = match parent.map(|parent| &mut outline.nodes[parent]) {
                Some(node) => (&mut node.children, &mut node.omitted),
                None => (&mut outline.roots, &mut outline.omitted_roots),
            };
            children.push(child);
            *omitted -= usize::from(!is_aside);
        }
        let cuts = || outline.nodes.iter().filter(|node| node.omitted > 0);
        outline.too_deep = cuts().any(|node| node.depth >= bounds.max_depth).then_some(bounds.max_depth);
        outline.too_many = outline.omitted_roots > 0 || cuts().any(|node| node.depth < bounds.max_depth);
        outline
    }
}

impl<K, L> Outline<K, L> {
    /// Says what is left out and which option brings it back.
    pub fn notice(&self) -> Option<String> {
        let depth = self.too_deep.map(|depth| format!("below level {depth} (--depth)"));
        let size = self.too_many.then(|| format!("past the first {} (--max-steps)", counted(self.nodes.len(), "step")));
        let places: Vec<String> = depth.into_iter().chain(size).collect();
        let statements = match self.omitted_roots {
            0 => String::new(),
            count => format!(", with {}", counted(count, "statement")),
        };
        (!places.is_empty()).then(|| format!("Left out: what lies {}{statements}.", places.join(" or ")))
    }

    /// The edges that close a loop, as a parent and a child: going down from the roots, they lead back up.
    pub fn back_edges(&self) -> Vec<(usize, usize)> {
        let (mut seen, mut above) = (vec![false; self.nodes.len()], vec![false; self.nodes.len()]);
        let mut found = Vec::new();
        for &root in &self.roots {
            let mut way = if seen[root] { vec![] } else { vec![(root, 0)] };
            while let Some((node, next)) = way.pop() {
                let child = self.nodes[node].children.get(next);
                (seen[node], above[node]) = (true, child.is_some());
                let Some(&child) = child else { continue };
                way.push((node, next + 1));
                if above[child] {
                    found.push((node, child));
                } else if !seen[child] {
                    way.push((child, 0));
                }
            }
        }
        found
    }
}
