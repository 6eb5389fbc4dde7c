checker/Conclusions.vo checker/Conclusions.glob checker/Conclusions.v.beautified checker/Conclusions.required_vo: checker/Conclusions.v checker/Rules.vo
checker/Conclusions.vio: checker/Conclusions.v checker/Rules.vio
