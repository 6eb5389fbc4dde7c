checker/Trie.vo checker/Trie.glob checker/Trie.v.beautified checker/Trie.required_vo: checker/Trie.v checker/Lists.vo
checker/Trie.vio: checker/Trie.v checker/Lists.vio
