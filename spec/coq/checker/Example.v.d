checker/Example.vo checker/Example.glob checker/Example.v.beautified checker/Example.required_vo: checker/Example.v checker/Check.vo
checker/Example.vio: checker/Example.v checker/Check.vio
