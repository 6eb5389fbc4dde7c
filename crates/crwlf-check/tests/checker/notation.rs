//! The prefix notation in which the tests write terms and derivations.

/// `name(arguments)`. A list `[a, b]` has the empty name, and quotes let a name hold punctuation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    pub name: String,
    pub arguments: Vec<Tree>,
}

impl Tree {
    pub fn parse(mut text: &str) -> Tree {
        let tree = Tree::read(&mut text);
        assert_eq!(text, "", "text follows the tree");
        tree
    }

    /// Reads one tree from the start of `text`.
    pub fn read(text: &mut &str) -> Tree {
        let name = if eat(text, "'") {
            let name;
            (name, *text) = text.split_once('\'').unwrap();
            name
        } else {
            let name;
            (name, *text) = text.split_at(text.find(['(', ')', '[', ']', ',', '.', ' ', '\n']).unwrap_or(text.len()));
            name
        };
        let mut arguments = Vec::new();
        if eat(text, "(") || eat(text, "[") {
            while !eat(text, ")") && !eat(text, "]") {
                assert!(arguments.is_empty() || eat(text, ","), "no comma before {text}");
                arguments.push(Tree::read(text));
            }
        }
        Tree { name: name.into(), arguments }
    }

    pub fn is_variable(&self) -> bool {
        self.name.starts_with(char::is_uppercase)
    }
}

/// Takes a token, and the blanks round it, from the start of `text`.
pub fn eat(text: &mut &str, token: &str) -> bool {
    *text = text.trim_start();
    let Some(rest) = text.strip_prefix(token) else { return false };
    *text = rest.trim_start();
    true
}
