checker/Action.vo checker/Action.glob checker/Action.v.beautified checker/Action.required_vo: checker/Action.v checker/Meaning.vo
checker/Action.vio: checker/Action.v checker/Meaning.vio
