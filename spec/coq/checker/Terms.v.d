checker/Terms.vo checker/Terms.glob checker/Terms.v.beautified checker/Terms.required_vo: checker/Terms.v checker/Lists.vo
checker/Terms.vio: checker/Terms.v checker/Lists.vio
