checker/Relations.vo checker/Relations.glob checker/Relations.v.beautified checker/Relations.required_vo: checker/Relations.v checker/Memo.vo
checker/Relations.vio: checker/Relations.v checker/Memo.vio
