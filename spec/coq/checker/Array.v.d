checker/Array.vo checker/Array.glob checker/Array.v.beautified checker/Array.required_vo: checker/Array.v checker/Trie.vo
checker/Array.vio: checker/Array.v checker/Trie.vio
