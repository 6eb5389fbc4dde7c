checker/Print.vo checker/Print.glob checker/Print.v.beautified checker/Print.required_vo: checker/Print.v checker/Check.vo checker/Names.vo
checker/Print.vio: checker/Print.v checker/Check.vio checker/Names.vio
