checker/Memo.vo checker/Memo.glob checker/Memo.v.beautified checker/Memo.required_vo: checker/Memo.v checker/Loops.vo
checker/Memo.vio: checker/Memo.v checker/Loops.vio
