checker/Substitution.vo checker/Substitution.glob checker/Substitution.v.beautified checker/Substitution.required_vo: checker/Substitution.v checker/Memo.vo checker/Array.vo
checker/Substitution.vio: checker/Substitution.v checker/Memo.vio checker/Array.vio
