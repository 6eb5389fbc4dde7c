checker/Loops.vo checker/Loops.glob checker/Loops.v.beautified checker/Loops.required_vo: checker/Loops.v checker/Action.vo
checker/Loops.vio: checker/Loops.v checker/Action.vio
