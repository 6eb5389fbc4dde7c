checker/Lists.vo checker/Lists.glob checker/Lists.v.beautified checker/Lists.required_vo: checker/Lists.v checker/Outcome.vo
checker/Lists.vio: checker/Lists.v checker/Outcome.vio
