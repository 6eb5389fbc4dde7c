checker/Meaning.vo checker/Meaning.glob checker/Meaning.v.beautified checker/Meaning.required_vo: checker/Meaning.v checker/Store.vo
checker/Meaning.vio: checker/Meaning.v checker/Store.vio
