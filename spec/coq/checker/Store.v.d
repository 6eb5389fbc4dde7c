checker/Store.vo checker/Store.glob checker/Store.v.beautified checker/Store.required_vo: checker/Store.v checker/Terms.vo checker/Trie.vo
checker/Store.vio: checker/Store.v checker/Terms.vio checker/Trie.vio
