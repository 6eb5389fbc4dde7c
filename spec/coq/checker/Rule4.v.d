checker/Rule4.vo checker/Rule4.glob checker/Rule4.v.beautified checker/Rule4.required_vo: checker/Rule4.v checker/Conclusions.vo checker/Listed.vo
checker/Rule4.vio: checker/Rule4.v checker/Conclusions.vio checker/Listed.vio
