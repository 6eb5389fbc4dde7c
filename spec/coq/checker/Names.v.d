checker/Names.vo checker/Names.glob checker/Names.v.beautified checker/Names.required_vo: checker/Names.v checker/Lists.vo
checker/Names.vio: checker/Names.v checker/Lists.vio
